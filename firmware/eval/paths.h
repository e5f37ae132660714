// A path is a series of probes, the first in the lowest bit, with a 1 above the last.
#pragma once

#include "firmware/values.h"

namespace daisy {

constexpr int kHeadStep = 0;
constexpr int kTailStep = 1;
constexpr int kEmptyPath = 1;
constexpr int kHeadPath = kEmptyPath << 1 | kHeadStep;
constexpr int kTailPath = kEmptyPath << 1 | kTailStep;

Citation follow(int path, Citation value);

// As follow(), but computing nothing. The result may be deferred, and is unset if the path
// crosses anything but a list that exists already, or a fern that is settled.
Citation peek_along(int path, Citation value);

}  // namespace daisy
