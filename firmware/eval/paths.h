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

// As follow(), but computing nothing, so the result may be deferred.
Citation peek_along(int path, Citation value);

// The same, from a value that is not a list cell that exists. Unless that is a settled fern, the
// rest of the path is suspended, and keeps only that value.
Citation peek_beyond(int path, Citation value);

}  // namespace daisy
