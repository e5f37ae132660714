// In \[F Xs Ys]. add:[length:Xs Sum:[F Ys]] the right operand waits for the left, and has no use
// for Xs. It becomes a kAhead, which says how to make its environment beforehand. Here that is the
// list [F Ys], which the call was going to build anyway. In general it is a copy of the environment
// with nil for the dead parts, so that every trajectory stays as it is.
#include "firmware/resolve/trim.h"

#include "firmware/resolve/resolver.h"
#include "firmware/resolve/usage.h"

namespace daisy {
namespace {

struct Fusion {
  unsigned char tag;
  unsigned char is_negative;
};

// From kLt to kGt.
constexpr Fusion kFusions[] = {{kChoiceOnLess, 0},  {kChoiceOnGreater, 1}, {kChoiceOnEqual, 0},
                               {kChoiceOnEqual, 1}, {kChoiceOnLess, 1},    {kChoiceOnGreater, 0}};

Citation trim_inside(Citation code, Citation held, Citation returned);

// Whether the code is constants, variables and arithmetic on them; or, for a test, logic too.
[[gnu::noinline]] bool is_plain(Citation code, bool is_test) {
  for (; is_node(code); code = tail(code)) {
    const Citation first = head(code);
    if (tag_of(code) < kSelect || !is_plain(first, is_test)) return false;
    if (!is_costly(code)) continue;
    const bool is_logic = tag_of(code) == kCallPrimitive
                              ? payload(first) < kHead
                              : has_tag_in(code, kIdentity, kDisjunction);
    if (!is_test || !is_logic) return false;
  }
  return true;
}

[[gnu::noinline]] Citation dropping(Citation dead, Citation code, Citation held,
                                    Citation returned) {
  const Citation trimmed = trim_inside(code, without(held, dead), returned);
  return is_none(dead) ? trimmed : cons(kAhead, dead, trimmed);
}

[[gnu::noinline]] Citation dropping_unused(Citation code, Citation held) {
  return dropping(unused(code, held), code, held, none());
}

// Whether the code applies a combinator or an index to an argument that is at hand.
[[gnu::noinline]] bool is_direct_call(Citation code) {
  if (tag_of(code) == kApplyAhead) return is_numeral(head(code));
  return tag_of(code) == kCall ? tag_of(tail(code)) < kSelect : tag_of(code) == kCallOnItems;
}

// For code that runs later, and not as its function's result. A call of a known function needs no
// environment once it has its argument, and it was going to get that anyway.
[[gnu::noinline]] Citation postponed(Citation dead, Citation code, Citation held) {
  if (is_none(dead) || !is_direct_call(code)) return dropping(dead, code, held, none());
  Citation callee = head(code);
  Citation argument = tail(code);
  if (tag_of(code) == kCallOnItems) {
    argument = dsi::retag(kItems, code);
    for (callee = code; is_node(callee);) callee = tail(callee);
  }
  const Citation call = is_numeral(callee) ? cons(kApplyAhead, callee, whole_environment())
                                           : dsi::retag(kEnter, callee);
  return cons(kAhead, trim(argument, held, none()), call);
}

// Nearly every suspension in a recursion over data has a dead sibling, as tail:L is beside head:L.
// That is dropped only from a call that is an argument, where it is cheap and matters most.
[[gnu::noinline]] Citation trim_field(Citation code, Citation held, bool is_argument) {
  if (!has_tag_in(code, kSelect, kLastTag)) return trim(code, held, none());
  if (is_plain(code, false)) return code;
  Citation dead = unused(code, held);
  const bool is_cheap = is_argument && is_direct_call(code);
  if (!(is_cheap ? has_variable_or_tail(dead) : has_variable(dead))) dead = none();
  code = postponed(dead, code, held);
  const bool is_call = is_argument && tag_of(code) == kAhead && tag_of(tail(code)) == kEnter;
  return is_call ? dsi::retag(kCallAhead, code) : code;
}

// For a field whose variable is only returned.
Citation handing_on(Citation field) {
  return cons(kHandOn, tag_of(field) == kCallAhead ? dsi::retag(kAhead, field) : field, nil());
}

// What the callee only returns, of the elements that come after these kItems; or unset if they are
// no argument.
[[gnu::noinline]] Citation returned_after(Citation items) {
  if (tag_of(items) == kItems) return in_tail(returned_after(tail(items)));
  if (tag_of(items) == kCombinator) return tail(items);
  return is_nil(items) ? unset() : all();
}

[[gnu::noinline]] Citation trim_element(Citation code, Citation held, Citation returned) {
  code = trim_field(code, held, !is_unset(returned));
  return is_costly(code) && is_all(in_head(returned)) ? handing_on(code) : code;
}

// The parts that are of no use to the rest of a rule while it waits for its first operand. A copy
// must pay: a whole variable is dead, or else the operand makes a call that may walk a dead tail.
[[gnu::noinline]] Citation dead_meanwhile(Citation first, Citation rest, Citation held) {
  if (is_plain(first, true)) {
    const Citation others = unused(first, held);
    if (others == held || !has_variable(others)) return none();
    held = others;
  }
  const Citation dead = unused(rest, held);
  if (has_variable(dead)) return dead;
  return has_variable_or_tail(without(dead, unused(first, dead))) ? dead : none();
}

// An integer holds nothing, and once a test has passed, some parts are known to be integers.
[[gnu::noinline]] Citation held_after(Citation code, Citation held) {
  const Citation test = head(code);
  if (tag_of(code) == kSelection) {
    return is_variable(test) ? unused(extend(test, kTailStep), held) : held;
  }
  const bool is_zero_test = tag_of(test) == kCallPrimitive && head(test) == primitive(kIsZero);
  const Citation number = is_zero_test ? tail(test) : test;
  return (is_zero_test || is_operation(test)) && is_plain(number, false) ? unused(number, held)
                                                                         : held;
}

// The common tests are fused with the choice. The negative ones exchange the branches.
[[gnu::noinline]] Citation choice(Citation test, Citation branches) {
  if (tag_of(test) == kCallPrimitive) {
    const int which = payload(head(test));
    if (which == kIsZero) return cons(kChoiceOnZero, tail(test), branches);
    if (which == kIsNil) return cons(kChoiceOnNil, tail(test), branches);
    if (which == kIsList) return cons(kChoiceOnList, tail(test), branches);
  }
  if (!has_tag_in(test, operation_tag(kLt), operation_tag(kGt))) {
    return cons(kChoice, test, branches);
  }
  const Fusion& fusion = kFusions[primitive_of(test) - kLt];
  if (fusion.is_negative != 0) branches = code_part(tail(branches), head(branches));
  return code_cell(fusion.tag, test, branches);
}

// A rule that evaluates its head, and then goes on with its tail.
[[gnu::noinline]] Citation trim_rule(Citation code, Citation held, Citation returned) {
  Citation dead = dead_meanwhile(head(code), tail(code), held);
  if (tag_of(code) == kSelection && !is_none(dead)) {
    // Its subject is nearly always a variable, so the rule has no way to take two environments.
    const Citation wholly_dead = unused(head(code), dead);
    if (!is_none(wholly_dead)) return dropping(wholly_dead, code, held, returned);
    dead = none();
  }
  if (is_operation(code)) {
    const Citation right = tail(code);
    return code_cell(tag_of(code), trim(head(code), dead, none()),
                     is_node(right) ? postponed(dead, right, held) : right);
  }
  // Nothing that a test makes outlasts the rule, so it need not drop what the rule keeps.
  const Citation first = trim(head(code), tag_of(code) == kChoice ? dead : held, none());
  const Citation rest = dropping(dead, tail(code), held_after(code, held), returned);
  if (tag_of(code) == kChoice && is_none(dead)) return choice(first, rest);
  return code_cell(tag_of(code), first, rest);
}

// What is dead in a let's body, if its value uses one of those variables; or else none.
[[gnu::noinline]] Citation left_to(Citation value, Citation dead) {
  const Citation outer = in_tail(dead);
  return has_variable(without(outer, unused(value, outer))) ? dead : none();
}

[[gnu::noinline]] Citation trim_binding(Citation code, Citation held, Citation returned) {
  const Citation body = tail(code);
  const Citation value = head(code);
  if (tag_of(code) == kRecursion) {
    held = joined(variable(), held);
    return cons(kRecursion, dropping_unused(value, held),
                trim(body, held, joined(none(), returned)));
  }
  returned = only_returned(body, joined(all(), returned));
  // A variable that is bound again lives on under its new names, so neither is dead on its own.
  Citation bound = variable();
  if (is_variable(value)) {
    bound = all();
    held = replaced(held, without(held, unused(value, held)), bound);
  }
  const Citation inner = joined(bound, held);
  // The body may wait for the value at any point, so it lets go at once of what only that uses.
  const Citation dead = is_costly(value) ? left_to(value, unused(body, inner)) : none();
  const Citation rest = dropping(dead, body, inner, returned);
  return cons(kBinding, trim_element(value, held, returned), rest);
}

Citation trim_later(Citation code, Citation held) { return trim(head(code), held, none()); }

// As trim(), but it leaves a function's environment to the caller.
[[gnu::noinline]] Citation trim_inside(Citation code, Citation held, Citation returned) {
  if (!is_node(code)) {
    if (!is_variable(code) || unused(code, returned) == returned) return code;
    return cons(kReturned, code, nil());
  }
  if (is_opaque(code)) return code;
  if (tag_of(code) == kLater) return later<trim_later>(code, held);
  if (has_tag_in(code, kBinding, kRecursion)) return trim_binding(code, held, returned);
  if (is_operation(code) || has_tag_in(code, kApply, kSequence)) {
    return trim_rule(code, held, returned);
  }
  Citation first = head(code);
  Citation rest = tail(code);
  if (tag_of(code) == kLambda) {
    const Citation formals = named_by(rest);
    first = trim(first, joined(formals, held), only_returned(first, joined(formals, none())));
    return cons(kLambda, first, nil());
  }
  if (has_tag_in(code, kPair, kRepeat)) {
    return code_cell(tag_of(code), trim_field(first, held, false), trim_field(rest, held, false));
  }
  if (tag_of(code) == kItems || tag_of(code) == kCallOnItems) {
    first = trim_element(
        first, held,
        !is_plain(first, false) && tag_of(first) >= kSelect ? returned_after(rest) : unset());
  } else if (tag_of(code) == kCallLambda) {
    first = dropping(dead_meanwhile(rest, first, held), first, held, none());
  } else {
    if (tag_of(code) != kCodePart) returned = none();
    first = trim(first, held, returned);
  }
  if (rest != code) return code_cell(tag_of(code), first, trim(rest, held, returned));
  const Citation last_way = code_part(first, unset());
  dsi::sting_tail(last_way, last_way);
  return last_way;
}

}  // namespace

[[gnu::noinline]] Citation trim(Citation code, Citation held, Citation returned) {
  if (tag_of(code) != kLambda) return trim_inside(code, held, returned);
  code = dropping_unused(code, held);
  return tag_of(code) == kAhead ? dsi::retag(kLambdaAhead, code) : code;
}

}  // namespace daisy
