// Probing values that ought to be lists.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Whether as_list() would succeed.
inline bool may_be_list(Citation value) { return is_list(value) || is_fern(value); }

// Every probe of something that is not a plain list cell ends here.
Citation coerce_to_list(Citation value, Citation culprit);

// The list's first cell, or an erron that blames the culprit.
inline Citation as_list(Citation value, Citation culprit) {
  return is_list(value) ? value : coerce_to_list(value, culprit);
}

Citation element(int index, Citation list, Citation culprit);

// A path is a series of probes, the first in the lowest bit, with a 1 above the last.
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
