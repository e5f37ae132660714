// Suspending construction. A field is suspended unless its value is at hand: it exists already,
// is another field's, or takes a few steps that cannot diverge or depend on when they are taken.
#pragma once

#include "firmware/code.h"
#include "firmware/eval/eval.h"

namespace daisy {

// The value of the code, a deferred citation of it, or else unset if it is costly.
Citation at_hand(Citation code, Citation environment);

// Code that will run later, with what it keeps until then.
struct Pending {
  Citation code;
  Citation environment;
};

[[gnu::always_inline]] inline Pending pending(Citation code, Citation environment) {
  if (__builtin_expect(tag_of(code) != kAhead, true)) return {code, environment};
  const Citation kept = head(code);
  const Citation rest = tail(code);
  return {rest, at_hand(kept, environment)};
}

// A list cell with the value of `code` in its head.
Citation suspending_cons(Citation code, Citation environment, Citation rest);

// [E ...]
Citation construct_items(Citation code, Citation environment);

// As at_hand(), for code that is usually a list.
[[gnu::always_inline]] inline Citation argument_at_hand(Citation code, Citation environment) {
  if (__builtin_expect(tag_of(code) == kItems, true)) return construct_items(code, environment);
  return at_hand(code, environment);
}

// F:[E ...], where F is known to be a combinator.
Citation call_on_items(Citation code, Citation environment, Result result);

// [E ! F]
Citation construct_pair(Citation code, Citation environment);

// {E ! F}
Citation construct_fern(Citation code, Citation environment);

// [E *]
Citation construct_repetition(Citation code, Citation environment);

// \X.E
inline Citation close(Citation code, Citation environment) {
  return cons(kClosure, head(code), environment);
}

}  // namespace daisy
