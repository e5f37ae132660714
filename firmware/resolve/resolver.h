// The resolver turns a source graph into code, once, so that eval never searches or decides twice.
#pragma once

#include "firmware/code.h"

namespace daisy {

Citation resolve(Citation source, Citation scope);

// The same, for a source that may be deferred.
Citation resolve_forced(Citation source, Citation scope);

// Code for a primitive applied to a list written in place, or unset if it has no special form.
Citation resolve_in_place(int which_primitive, Citation source, Citation scope);

// let, rec or fix, given its list of formal, expression and body.
Citation resolve_binding_form(int which_primitive, Citation parts, Citation scope);

// A list is resolved this many elements at a time. That bounds the resolver's frames and the
// suspensions that one construction makes, and lets val take an infinite list.
constexpr int kStride = 16;

template <dsi::Computation Resolve>
Citation later(Citation source, Citation scope) {
  const Citation code = cons(kLater, unset(), nil());
  dsi::suspend_head(code, Resolve, source, scope);
  return code;
}

}  // namespace daisy
