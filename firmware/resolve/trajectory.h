// Trajectories (Johnson, section 2): variables as paths into the actual environment.
#pragma once

#include "firmware/code.h"
#include "firmware/eval/lists.h"

namespace daisy {

// The path that is spelled, in the order of its probes, with h and t.
constexpr unsigned char spelled(const char* steps) {
  if (*steps == '\0') return kEmptyPath;
  return static_cast<unsigned char>(spelled(steps + 1) << 1 | (*steps == 't' ? 1 : 0));
}

// The argument, its tail and its first four elements; the heads and tails of the first three;
// and the second and third elements of an argument that has an environment behind it.
inline constexpr unsigned char kShortPaths[kShortTrajectories] = {
    spelled(""),     spelled("t"),    spelled("h"),   spelled("th"),   spelled("tth"),
    spelled("ttth"), spelled("hh"),   spelled("thh"), spelled("tthh"), spelled("ht"),
    spelled("tht"),  spelled("ttht"), spelled("hth"), spelled("htth")};

inline Citation whole_environment() { return dsi::immediate(kFirstShortTrajectory, kEmptyPath); }

// Code for the head or the tail of the value of `code`.
Citation extend(Citation code, int step);

// A way to walk a path says how to take a `step` and the `last_step`; what to do on reaching a
// `stray` value, one that is no list; and what to make of `other` code than a short trajectory.
template <typename Way, int Path>
[[gnu::always_inline]] inline Citation walk(Citation value, Citation code, Citation environment) {
  if constexpr (Path == kEmptyPath) {
    return value;
  } else {
    if (!is_list(value)) return Way::stray(Path, value, code, environment);
    if ((Path >> 1) == kEmptyPath) return Way::last_step(Path & 1, value);
    return walk<Way, (Path >> 1)>(Way::step(Path & 1, value), code, environment);
  }
}

// The value of a variable. The compiler gathers these tests into one dispatch, together with those
// of a switch on the code's tag that has this for its default.
template <typename Way, int Index = 0>
[[gnu::always_inline]] inline Citation look_up(Citation code, Citation environment) {
  if constexpr (Index == kShortTrajectories) {
    return Way::other(code, environment);
  } else {
    if (tag_of(code) != kFirstShortTrajectory + Index) {
      return look_up<Way, Index + 1>(code, environment);
    }
    return walk<Way, kShortPaths[Index]>(environment, code, environment);
  }
}

// Gives the value of a variable or a constant.
struct Probing {
  [[gnu::always_inline]] static Citation step(int side, Citation cell) {
    return side == kHeadStep ? head(cell) : tail(cell);
  }
  [[gnu::always_inline]] static Citation last_step(int side, Citation cell) {
    return step(side, cell);
  }
  [[gnu::always_inline]] static Citation stray(int rest_of_path, Citation value, Citation /*code*/,
                                               Citation /*environment*/) {
    return follow(rest_of_path, value);
  }
  [[gnu::always_inline]] static Citation other(Citation code, Citation environment) {
    if (tag_of(code) == kTrajectory) return follow(payload(code), environment);
    return code;
  }
};

// The same, with the result of peek_along().
struct Peeking {
  [[gnu::always_inline]] static Citation step(int side, Citation cell) {
    return side == kHeadStep ? peek_head(cell) : peek_tail(cell);
  }
  [[gnu::always_inline]] static Citation last_step(int side, Citation cell) {
    return step(side, cell);
  }
  [[gnu::always_inline]] static Citation stray(int rest_of_path, Citation value, Citation /*code*/,
                                               Citation /*environment*/) {
    return peek_beyond(rest_of_path, value);
  }
  [[gnu::always_inline]] static Citation other(Citation code, Citation environment) {
    if (tag_of(code) == kTrajectory) return peek_along(payload(code), environment);
    return code;
  }
};

}  // namespace daisy
