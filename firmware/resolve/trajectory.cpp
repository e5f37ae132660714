#include "firmware/resolve/trajectory.h"

namespace daisy {
namespace {

constexpr int kLongestPath = 30;

bool has_room(Citation code) {
  return has_tag_in(code, kTrajectory, kLastTrajectory) && payload(code) >> kLongestPath == 0;
}

Citation trajectory(int path) {
  for (int index = 0; index < kShortTrajectories; ++index) {
    if (kShortPaths[index] == path) return dsi::immediate(kFirstShortTrajectory + index, path);
  }
  return dsi::immediate(kTrajectory, path);
}

// The step takes the place of the closing 1, which moves up.
[[gnu::noinline]] Citation lengthen(Citation variable, int step) {
  int closing = 1;
  while (closing <= payload(variable) >> 1) closing <<= 1;
  return trajectory(payload(variable) + (closing << step));
}

}  // namespace

[[gnu::noinline]] Citation extend(Citation code, int step) {
  if (has_room(code)) return lengthen(code, step);
  if (tag_of(code) == kSelect && has_room(tail(code))) {
    return cons(kSelect, head(code), lengthen(tail(code), step));
  }
  return cons(kSelect, code, lengthen(whole_environment(), step));
}

}  // namespace daisy
