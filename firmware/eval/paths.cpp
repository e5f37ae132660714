// Taking a path a bit at a time costs about seven cycles a step. So a table jump on several bits
// leads to a row of peeks, each of which tests for a list in the same word: one cycle a step. Rows
// that end alike share their words.
//
// A row waits for nothing but its last step. At anything but a list cell that exists, the walk
// starts again in the slow way, which keeps only what lies ahead while it waits.
#include "firmware/eval/paths.h"

#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {
namespace {

// A path of up to four steps is one row, and so is one of five for a way that has long rows. A
// longer one is first shortened, by three at a time.
constexpr int kStrideSteps = 3;
constexpr int kStrideEnd = 1 << kStrideSteps;

[[gnu::always_inline]] inline Citation peek_at(int side, Citation cell) {
  return side == kHeadStep ? peek_head(cell) : peek_tail(cell);
}

struct Following {
  static constexpr bool kHasLongRows = false;
  [[gnu::always_inline]] static Citation last_step(int side, Citation cell) {
    return side == kHeadStep ? head(cell) : tail(cell);
  }
  [[gnu::noinline]] static Citation start_again(int path, Citation value) {
    for (value = dsi::force(value); path != kEmptyPath; path >>= 1) {
      value = as_list(value, primitive(kHead + (path & 1)));
      if (!is_list(value)) break;
      value = last_step(path & 1, value);
    }
    return value;
  }
};

struct PeekingAlong {
  static constexpr bool kHasLongRows = true;
  [[gnu::always_inline]] static Citation last_step(int side, Citation cell) {
    return peek_at(side, cell);
  }
  static Citation start_again(int path, Citation value) { return peek_beyond(path, value); }
};

template <typename Way>
Citation take_path(int path, Citation start);

// `value` lies on `path` from `start`. Row is what remains of it, or else of its first stride.
template <typename Way, int Row, bool EndsPath>
[[gnu::noinline]] Citation take_row(int path, Citation start, Citation value) {
  if (__builtin_expect(!is_list(value), false)) return Way::start_again(path, start);
  if constexpr ((Row >> 1) != kEmptyPath) {
    return take_row<Way, (Row >> 1), EndsPath>(path, start, peek_at(Row & 1, value));
  } else if constexpr (EndsPath) {
    return Way::last_step(Row & 1, value);
  } else {
    return take_path<Way>(path >> kStrideSteps, peek_at(Row & 1, value));
  }
}

// Only a switch becomes a table jump, and no template can write its cases.
#define ROW(n, first, ends) \
  case n:                   \
    return take_row<Way, (first) + (n), ends>(path, start, start);
#define ROWS_2(n, ...) ROW(n, __VA_ARGS__) ROW((n) + 1, __VA_ARGS__)
#define ROWS_4(n, ...) ROWS_2(n, __VA_ARGS__) ROWS_2((n) + 2, __VA_ARGS__)
#define ROWS_8(n, ...) ROWS_4(n, __VA_ARGS__) ROWS_4((n) + 4, __VA_ARGS__)
#define ROWS_16(n, ...) ROWS_8(n, __VA_ARGS__) ROWS_8((n) + 8, __VA_ARGS__)

template <typename Way>
[[gnu::noinline]] Citation take_path(int path, Citation start) {
  switch (path) {
    case kEmptyPath:
      return start;
      ROWS_2(2, 0, true)
      ROWS_4(4, 0, true)
      ROWS_8(8, 0, true)
      ROWS_16(16, 0, true)
    default:
      break;
  }
  if constexpr (Way::kHasLongRows) {
    switch (path) {
      ROWS_16(32, 0, true)
      ROWS_16(48, 0, true)
      default:
        break;
    }
  }
  switch (path & (kStrideEnd - 1)) {
    ROWS_8(0, kStrideEnd, false)
    default:
      __builtin_unreachable();
  }
}

#undef ROW
#undef ROWS_2
#undef ROWS_4
#undef ROWS_8
#undef ROWS_16

Citation follow_later(Citation path, Citation value) {
  return Following::start_again(payload(path), value);
}

}  // namespace

[[gnu::noinline]] Citation follow(int path, Citation value) {
  return take_path<Following>(path, value);
}

[[gnu::noinline]] Citation peek_along(int path, Citation value) {
  return take_path<PeekingAlong>(path, value);
}

[[gnu::noinline]] Citation peek_beyond(int path, Citation value) {
  for (; path != kEmptyPath; path >>= 1) {
    const Citation cell = is_fern(value) ? peek_head(value) : value;
    if (!is_list(cell)) return promise<follow_later>(numeral(path), value);
    value = peek_at(path & 1, cell);
  }
  return value;
}

}  // namespace daisy
