#include "firmware/resolve/resolver.h"

#include "firmware/concurrent/ferns.h"
#include "firmware/io/streams.h"
#include "firmware/read/symbols.h"
#include "firmware/resolve/capture.h"
#include "firmware/resolve/scope.h"
#include "firmware/resolve/trajectory.h"
#include "firmware/resolve/unstable.h"

namespace daisy {
namespace {

bool ends_within(Citation list, int room) {
  for (; room > 0 && is_list(list); --room) list = peek_tail(list);
  return is_nil(list);
}

Citation resolve_part(Citation source, Citation scope, int room);

// The chain of kItems ends in `ending`.
[[gnu::noinline]] Citation resolve_items(Citation list, Citation scope, int room, Citation ending) {
  Citation code = ending;
  for (; !is_nil(list); list = tail(list)) {
    code = cons(kItems, resolve_part(peek_head(list), scope, room >> 1), code);
  }
  return code;
}

// The list given to val may be computed, so it is only peeked at: its parts stay lazy.
[[gnu::noinline]] Citation resolve_part(Citation source, Citation scope, int room) {
  if (dsi::is_deferred(source) || is_fern(source) || (is_list(source) && room == 0)) {
    return later<resolve_forced>(source, scope);
  }
  if (!is_list(source)) return resolve(source, scope);
  if (ends_within(source, room)) return resolve_items(source, scope, room, nil());
  const Citation first = resolve_part(peek_head(source), scope, room >> 1);
  const Citation rest = peek_tail(source);
  if (rest == source) return cons(kRepeat, first, nil());
  return cons(kPair, first, resolve_part(rest, scope, room - 1));
}

[[gnu::noinline]] Citation resolve_braces(Citation source, Citation scope, int room) {
  if (tag_of(source) != kBraces) return resolve(source, scope);
  if (room == 0) return later<resolve_forced>(source, scope);
  const Citation first = resolve(head(source), scope);
  return cons(kFernPair, first, resolve_braces(tail(source), scope, room - 1));
}

Citation resolve_body(Citation function, Citation scope) {
  const Citation formal = head(function);
  const Citation inner =
      binds_nothing(scope) ? sole_scope(formal, scope) : nested_scope(formal, scope);
  return resolve(tail(function), inner);
}

// The body waits for the first call, when the assignments that it depends on have usually been
// made.
Citation resolve_function(Citation function, Citation scope) {
  if (!binds_nothing(scope) && !captures(function, scope)) scope = sole_scope(nil(), scope);
  const Citation code = code_cell(binds_nothing(scope) ? kCombinator : kLambda, unset(), nil());
  dsi::suspend_head(code, resolve_body, function, scope);
  return code;
}

Citation resolve_call(Citation combinator, Citation argument, Citation scope) {
  if (is_list(argument) && ends_within(argument, kStride)) {
    return dsi::retag(kCallOnItems, resolve_items(argument, scope, kStride, combinator));
  }
  return cons(kCall, combinator, resolve(argument, scope));
}

Citation resolve_primitive_call(Citation function, Citation argument, Citation scope) {
  const int which = payload(function);
  const Citation operand = resolve(argument, scope);
  if (which == kHead || which == kTail) return extend(operand, which - kHead);
  if (which == kInc || which == kDcr) return code_cell(kIncrement + which - kInc, operand, nil());
  return cons(kCallPrimitive, function, operand);
}

// `function` is code.
[[gnu::noinline]] Citation resolve_applied(Citation function, Citation argument, Citation scope) {
  if (tag_of(function) == kCombinator) return resolve_call(function, argument, scope);
  if (tag_of(function) == kPrimitive) {
    const Citation form = resolve_in_place(payload(function), argument, scope);
    if (!is_unset(form)) return form;
    if (!evaluates_code(function)) return resolve_primitive_call(function, argument, scope);
  }
  const Citation operand = resolve(argument, scope);
  if (tag_of(function) == kLambda) return cons(kCallLambda, function, operand);
  return cons(kApply, function, code_part(operand, code_part(argument, scope)));
}

// Where any name may be assigned, a primitive's hardly ever is. So its code is kept, under a check.
Citation resolve_application(Citation application, Citation scope) {
  const Citation function = resolve(head(application), scope);
  const Citation assumed = tag_of(function) == kUnstableName ? likely_primitive(function) : nil();
  if (is_nil(assumed)) return resolve_applied(function, tail(application), scope);
  const Citation code = resolve_applied(assumed, tail(application), scope);
  return cons(kAssumption, code_part(head(function), assumed),
              code_part(code, internal(application, scope)));
}

Citation resolve_assignment(Citation assignment, Citation scope) {
  const Citation name = assignable(head(assignment));
  const Citation target = internal(name, binding_of(name, globals_of(scope)));
  return resolve_applied(stream_primitive(kAssign, target), tail(assignment), scope);
}

}  // namespace

Citation resolve_forced(Citation source, Citation scope) {
  return resolve(dsi::force(source), scope);
}

[[gnu::noinline]] Citation resolve(Citation source, Citation scope) {
  if (is_name(source)) return resolve_name(source, scope);
  switch (tag_of(source)) {
    case kList:
      return resolve_part(source, scope, kStride);
    case kApplication:
      return resolve_application(source, scope);
    case kFunction:
      return resolve_function(source, scope);
    case kQuotation:
    case kString:
      return head(source);
    case kParentheses:
      return resolve(head(source), scope);
    case kAssignment:
      return resolve_assignment(source, scope);
    case kBraces:
      return resolve_braces(source, scope, kStride);
    case kFern:
      return resolve(settle(source), scope);
    default:
      return source;
  }
}

}  // namespace daisy
