#include "firmware/resolve/trajectory.h"

namespace daisy {
namespace {

constexpr int kLongestPath = 30;

bool has_room(Citation code) { return is_variable(code) && payload(code) >> kLongestPath == 0; }

constexpr int kShortPathLimit = 32;

struct PathTags {
  unsigned char of[kShortPathLimit];
};

constexpr PathTags path_tags() {
  PathTags tags{};
  for (unsigned char& tag : tags.of) tag = kTrajectory;
  for (int index = 0; index < kShortTrajectories; ++index) {
    tags.of[kShortPaths[index]] = static_cast<unsigned char>(kFirstShortTrajectory + index);
  }
  return tags;
}

constexpr PathTags kPathTags = path_tags();

Citation trajectory(int path) {
  return dsi::immediate(path < kShortPathLimit ? kPathTags.of[path] : kTrajectory, path);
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
