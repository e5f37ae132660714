// A rule probes its code before it evaluates anything, and keeps the environment only while it has
// code left to run in it: whatever is live across a call is a root for the collector.
#include "firmware/eval/eval.h"

#include "firmware/concurrent/futures.h"
#include "firmware/eval/apply.h"
#include "firmware/eval/construct.h"
#include "firmware/eval/errons.h"
#include "firmware/eval/selection.h"
#include "firmware/resolve/trajectory.h"
#include "firmware/resolve/unstable.h"

namespace daisy {
namespace {

struct ProbingInPlace : Probing {
  [[gnu::always_inline]] static Citation stray(int /*rest_of_path*/, Citation /*value*/,
                                               Citation code, Citation environment) {
    return eval(code, environment);
  }
  [[gnu::always_inline]] static Citation other(Citation code, Citation environment) {
    return eval(code, environment);
  }
};

// As eval, but a variable takes no call. The environment stays live meanwhile, so this is only for
// rules that need it afterwards.
[[gnu::always_inline]] inline Citation eval_in_place(Citation code, Citation environment) {
  return look_up<ProbingInPlace>(code, environment);
}

// The last operand is often a constant, which is not worth a call.
Citation last_operand(Citation code, Citation environment) {
  return is_numeral(code) ? code : eval(code, environment);
}

// add:[A B], lt?:[A B] and their like.
Citation eval_operation(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const int which = primitive_of(code);
  const Citation left = eval(first, environment);
  if (!is_numeral(left)) return not_a_number(which, left);
  return operate(which, left, last_operand(second, environment));
}

// The same, for an operation that is one PMU instruction unless it fails.
template <Primitive Which, Citation (*Instruction)(Citation, Citation)>
Citation eval_arithmetic(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation left = eval_in_place(first, environment);
  if (!is_numeral(left)) return not_a_number(Which, left);
  const Citation right = last_operand(second, environment);
  const Citation result = Instruction(left, right);
  return is_nil(result) ? operate(Which, left, right) : result;
}

// inc:E and dcr:E, or inc:[E] and dcr:[E].
template <Primitive Which, int Step>
Citation eval_step(Citation code, Citation environment) {
  const Citation operand = head(code);
  const Citation in_list = tail(code);
  const Citation value = eval(operand, environment);
  const Citation result = dsi::checked_add(value, numeral(Step));
  if (!is_nil(result)) return result;
  return apply_primitive(Which, is_nil(in_list) ? value : list_cell(value, nil()));
}

// head:E, tail:E and their compositions.
Citation eval_select(Citation code, Citation environment) {
  const Citation list = head(code);
  const Citation trajectory = tail(code);
  return eval(trajectory, eval(list, environment));
}

// F:E, where F is known to be a combinator.
Citation eval_call(Citation code, Citation environment) {
  const Citation combinator = head(code);
  const Citation argument = eval(tail(code), environment);
  if (is_erron(argument)) return argument;
  return eval(head(combinator), argument);
}

// (\X.B):E, which needs no closure.
Citation eval_lambda_call(Citation code, Citation environment) {
  const Citation function = head(code);
  const Citation argument = eval(tail(code), environment);
  if (is_erron(argument)) return argument;
  return eval(head(function), list_cell(argument, environment));
}

// F:E, where F is known to be a primitive.
Citation eval_primitive_call(Citation code, Citation environment) {
  const int which = payload(head(code));
  return apply_primitive(which, eval(tail(code), environment));
}

Citation branch(bool holds, Citation branches, Citation environment) {
  if (holds) return eval(head(branches), environment);
  return eval(tail(branches), environment);
}

Citation branch_on(Citation test, Citation branches, Citation environment) {
  if (is_erron(test)) return test;
  return branch(!is_nil(test), branches, environment);
}

// if:[P V ...]
Citation eval_choice(Citation code, Citation environment) {
  const Citation test = head(code);
  const Citation branches = tail(code);
  return branch_on(eval(test, environment), branches, environment);
}

// if:[nil?:E V ...]
Citation eval_choice_on_nil(Citation code, Citation environment) {
  const Citation operand = head(code);
  const Citation branches = tail(code);
  const Citation value = eval_in_place(operand, environment);
  if (is_erron(value)) return value;
  return branch(is_nil(value), branches, environment);
}

// if:[list?:E V ...]
Citation eval_choice_on_list(Citation code, Citation environment) {
  const Citation operand = head(code);
  const Citation branches = tail(code);
  const Citation value = eval_in_place(operand, environment);
  if (is_list(value)) return branch(true, branches, environment);
  if (is_erron(value)) return value;
  return branch(is_fern(value), branches, environment);
}

// if:[zero?:E V ...]
Citation eval_choice_on_zero(Citation code, Citation environment) {
  const Citation operand = head(code);
  const Citation branches = tail(code);
  const Citation value = eval_in_place(operand, environment);
  if (!is_numeral(value)) return branch_on(apply_primitive(kIsZero, value), branches, environment);
  return branch(payload(value) == 0, branches, environment);
}

bool less(int left, int right) { return left < right; }
bool greater(int left, int right) { return left > right; }
bool equal(int left, int right) { return left == right; }

// if:[lt?:[A B] V ...] and its like.
template <bool (*Relation)(int, int)>
Citation eval_choice_on(Citation code, Citation environment) {
  const Citation test = head(code);
  const Citation branches = tail(code);
  const Citation first = head(test);
  const Citation second = tail(test);
  const Citation left = eval_in_place(first, environment);
  if (!is_numeral(left)) return not_a_number(primitive_of(test), left);
  Citation right = second;
  if (!is_numeral(right)) {
    right = eval_in_place(second, environment);
    if (!is_numeral(right)) return not_a_number(primitive_of(test), right);
  }
  return branch(Relation(payload(left), payload(right)), branches, environment);
}

// The way that is so many further on. The first few take a table jump and a probe each.
[[gnu::always_inline]] inline Citation way_at(unsigned index, Citation ways) {
  switch (index) {
    case 7:
      ways = tail(ways);
      [[fallthrough]];
    case 6:
      ways = tail(ways);
      [[fallthrough]];
    case 5:
      ways = tail(ways);
      [[fallthrough]];
    case 4:
      ways = tail(ways);
      [[fallthrough]];
    case 3:
      ways = tail(ways);
      [[fallthrough]];
    case 2:
      ways = tail(ways);
      [[fallthrough]];
    case 1:
      ways = tail(ways);
      [[fallthrough]];
    case 0:
      return head(ways);
    default:
      for (; index > 0 && tail(ways) != ways; --index) ways = tail(ways);
      return head(ways);
  }
}

// %case:[V Low A ... Else]
Citation eval_selection(Citation code, Citation environment) {
  const Citation subject = head(code);
  const Citation table = tail(code);
  const Citation key = key_of(eval_in_place(subject, environment));
  const Citation low = head(table);
  const Citation ways = tail(table);
  if (!is_numeral(key) && is_erron(key)) return key;
  return eval(way_at(way_for(key, low), ways), environment);
}

// and:[A B] and or:[A B]
template <Primitive Which>
Citation eval_connective(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation left = eval(first, environment);
  if (is_numeral(left)) return connect(Which, left, eval(second, environment));
  return decides(Which, left) ? left : eval(second, environment);
}

// same?:[A B]
Citation eval_identity(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation second = tail(code);
  const Citation left = eval(first, environment);
  if (is_erron(left)) return left;
  return same(left, eval(second, environment));
}

// seq:[E ...]
Citation eval_sequence(Citation code, Citation environment) {
  const Citation first = head(code);
  const Citation rest = tail(code);
  const Citation value = eval(first, environment);
  return is_erron(value) ? value : eval(rest, environment);
}

// let:[X E Body]
Citation eval_binding(Citation code, Citation environment) {
  const Citation value = head(code);
  const Citation body = tail(code);
  return eval(body, suspending_cons(value, environment, environment));
}

// rec:[X E Body]
Citation eval_recursion(Citation code, Citation environment) {
  const Citation value = head(code);
  const Citation body = tail(code);
  const Citation extended = list_cell(unset(), environment);
  dsi::suspend_head(extended, eval, value, extended);
  return eval(body, extended);
}

// A strict primitive whose operands both make calls.
Citation eval_fork(Citation code, Citation environment) {
  const Citation operation = head(code);
  if (dsi::wants_sparks()) return eval_forked(operation, environment);
  return eval(operation, environment);
}

}  // namespace

Citation eval(Citation code, Citation environment) {
  switch (tag_of(code)) {
    case kLambda:
      return close(code, environment);
    case kItems:
    case kCallOnItems:
      return construct_items(code, environment);
    case kPair:
      return construct_pair(code, environment);
    case kFernPair:
      return construct_fern(code, environment);
    case kRepeat:
      return construct_repetition(code, environment);
    case kSelect:
      return eval_select(code, environment);
    case kIncrement:
      return eval_step<kInc, 1>(code, environment);
    case kDecrement:
      return eval_step<kDcr, -1>(code, environment);
    case operation_tag(kAdd):
      return eval_arithmetic<kAdd, dsi::checked_add>(code, environment);
    case operation_tag(kSub):
      return eval_arithmetic<kSub, dsi::checked_sub>(code, environment);
    case operation_tag(kMpy):
    case operation_tag(kDiv):
    case operation_tag(kRem):
    case operation_tag(kLt):
    case operation_tag(kLe):
    case operation_tag(kEq):
    case operation_tag(kNe):
    case operation_tag(kGe):
    case operation_tag(kGt):
    case operation_tag(kXor):
    case operation_tag(kLsh):
    case operation_tag(kRsh):
    case operation_tag(kArsh):
      return eval_operation(code, environment);
    case kCall:
      return eval_call(code, environment);
    case kCallLambda:
      return eval_lambda_call(code, environment);
    case kCallPrimitive:
      return eval_primitive_call(code, environment);
    case kApply:
      return eval_application(code, environment);
    case kChoice:
      return eval_choice(code, environment);
    case kChoiceOnNil:
      return eval_choice_on_nil(code, environment);
    case kChoiceOnList:
      return eval_choice_on_list(code, environment);
    case kSelection:
      return eval_selection(code, environment);
    case kChoiceOnZero:
      return eval_choice_on_zero(code, environment);
    case kChoiceOnLess:
      return eval_choice_on<less>(code, environment);
    case kChoiceOnGreater:
      return eval_choice_on<greater>(code, environment);
    case kChoiceOnEqual:
      return eval_choice_on<equal>(code, environment);
    case kConjunction:
      return eval_connective<kAnd>(code, environment);
    case kDisjunction:
      return eval_connective<kOr>(code, environment);
    case kIdentity:
      return eval_identity(code, environment);
    case kSequence:
      return eval_sequence(code, environment);
    case kBinding:
      return eval_binding(code, environment);
    case kRecursion:
      return eval_recursion(code, environment);
    case kUnstableName:
      return eval_unstable_name(code, environment);
    case kAssumption:
      return eval_assumption(code, environment);
    case kFork:
      return eval_fork(code, environment);
    case kLater:
      return eval(head(code), environment);
    default:
      return look_up<Probing>(code, environment);
  }
}

}  // namespace daisy
