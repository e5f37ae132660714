// Probing values that ought to be lists.
#pragma once

#include "firmware/eval/paths.h"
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

}  // namespace daisy
