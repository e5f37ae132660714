// Application of a function that the resolver could not know: figure 2's function A.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Runs a kApply.
Citation eval_application(Citation code, Citation environment);

// The site is [scope ! environment] of the application, if the function needs_site().
Citation apply(Citation function, Citation argument, Citation site);

// Whether the function is val, let, rec or fix, or a list that may hold one.
bool needs_site(Citation function);

}  // namespace daisy
