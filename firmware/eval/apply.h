// Application of a function that the resolver could not know: figure 2's function A.
#pragma once

#include "firmware/eval/eval.h"

namespace daisy {

// Run a kApply and a kApplyAhead.
Citation eval_application(Citation code, Citation environment, Result result);
Citation eval_application_ahead(Citation code, Citation environment, Result result);

// Applies a combinator, cited under any tag, to an argument that may be deferred.
inline Citation enter_combinator(Citation combinator, Citation argument, Result result) {
  if (__builtin_expect(!is_list(argument), false)) {
    argument = dsi::force(argument);
    if (is_erron(argument)) return argument;
  }
  return eval(head(combinator), argument, result);
}

// The site is [scope ! environment] of the application, if the function needs_site().
Citation apply(Citation function, Citation argument, Citation site);

// Whether the function is val, let, rec or fix, or a list that may hold one.
bool needs_site(Citation function);

}  // namespace daisy
