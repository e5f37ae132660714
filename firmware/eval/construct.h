// Suspending construction. A field is suspended unless its value is at hand: it exists already,
// is another field's, or takes a few steps that cannot diverge or depend on when they are taken.
#pragma once

#include "firmware/values.h"

namespace daisy {

// A list cell with the value of `code` in its head.
Citation suspending_cons(Citation code, Citation environment, Citation rest);

// [E ...], or F:[E ...] where F is known to be a combinator.
Citation construct_items(Citation code, Citation environment);

// [E ! F]
Citation construct_pair(Citation code, Citation environment);

// {E ! F}
Citation construct_fern(Citation code, Citation environment);

// [E *]
Citation construct_repetition(Citation code, Citation environment);

// \X.E. The closure shares the body, which may not be resolved yet.
inline Citation close(Citation code, Citation environment) {
  return cons(kClosure, peek_head(code), environment);
}

}  // namespace daisy
