#include "firmware/eval/construct.h"

#include "firmware/concurrent/ferns.h"
#include "firmware/eval/eval.h"
#include "firmware/resolve/trajectory.h"

namespace daisy {
namespace {

// The value of the code, a deferred citation of it, or else unset.
Citation at_hand(Citation code, Citation environment);

Citation unless_failed(Citation result) { return is_nil(result) ? unset() : result; }

Citation step_at_hand(Citation code, Citation environment, int step) {
  return unless_failed(dsi::checked_add(at_hand(head(code), environment), numeral(step)));
}

template <Citation (*Instruction)(Citation, Citation)>
Citation arithmetic_at_hand(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation left = at_hand(first, environment);
  const Citation right = is_numeral(second) ? second : at_hand(second, environment);
  return unless_failed(Instruction(left, right));
}

Citation operation_at_hand(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation left = at_hand(first, environment);
  const Citation right = at_hand(second, environment);
  return are_numerals(left, right) ? operate(primitive_of(code), left, right) : unset();
}

Citation selection_at_hand(Citation code, Citation environment) {
  const Citation list = head(code);
  const Citation trajectory = tail(code);
  return peek_along(payload(trajectory), at_hand(list, environment));
}

Citation at_hand(Citation code, Citation environment) {
  switch (tag_of(code)) {
    case kLambda:
      return close(code, environment);
    case kItems:
      return construct_items(code, environment);
    case kPair:
      return construct_pair(code, environment);
    case kFernPair:
      return construct_fern(code, environment);
    case kRepeat:
      return construct_repetition(code, environment);
    case kSelect:
      return selection_at_hand(code, environment);
    case kIncrement:
      return step_at_hand(code, environment, 1);
    case kDecrement:
      return step_at_hand(code, environment, -1);
    case operation_tag(kAdd):
      return arithmetic_at_hand<dsi::checked_add>(code, environment);
    case operation_tag(kSub):
      return arithmetic_at_hand<dsi::checked_sub>(code, environment);
    default:
      if (has_tag_in(code, kOperation, kLastTag)) {
        return is_costly(code) ? unset() : operation_at_hand(code, environment);
      }
      return look_up<Peeking>(code, environment);
  }
}

[[gnu::always_inline]] inline Citation field_for(Citation code, Citation environment) {
  return is_costly(code) ? unset() : at_hand(code, environment);
}

// As field_for, but a variable takes no call.
struct PeekingInPlace : Peeking {
  [[gnu::always_inline]] static Citation other(Citation code, Citation environment) {
    return field_for(code, environment);
  }
};

// `value` is the field_for() the code.
[[gnu::always_inline]] inline Citation prepend(Citation value, Citation code, Citation environment,
                                               Citation rest) {
  if (!is_unset(value)) return list_cell(value, rest);
  const Citation cell = list_cell(unset(), rest);
  dsi::suspend_head(cell, eval, code, environment);
  return cell;
}

}  // namespace

[[gnu::noinline]] Citation suspending_cons(Citation code, Citation environment, Citation rest) {
  return prepend(field_for(code, environment), code, environment, rest);
}

// The elements come last first, so each cell is whole when it is made.
[[gnu::noinline]] Citation construct_items(Citation code, Citation environment) {
  Citation list = nil();
  do {
    const Citation element = head(code);
    code = tail(code);
    list = prepend(look_up<PeekingInPlace>(element, environment), element, environment, list);
  } while (tag_of(code) == kItems);
  return is_nil(code) ? list : eval(head(code), list);
}

[[gnu::noinline]] Citation construct_pair(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation rest = field_for(second, environment);
  const Citation cell = prepend(field_for(first, environment), first, environment, rest);
  if (is_unset(rest)) dsi::suspend_tail(cell, eval, second, environment);
  return cell;
}

[[gnu::noinline]] Citation construct_fern(Citation code, Citation environment) {
  return fern(construct_pair(code, environment));
}

[[gnu::noinline]] Citation construct_repetition(Citation code, Citation environment) {
  const Citation cell = suspending_cons(head(code), environment, unset());
  dsi::sting_tail(cell, cell);
  return cell;
}

}  // namespace daisy
