#include "firmware/eval/apply.h"

#include "firmware/compiled/link.h"
#include "firmware/eval/combination.h"
#include "firmware/eval/construct.h"
#include "firmware/eval/errons.h"
#include "firmware/eval/eval.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"
#include "firmware/io/streams.h"
#include "firmware/resolve/resolver.h"

namespace daisy {
namespace {

[[gnu::always_inline]] inline Citation enter(Citation closure, Citation argument, Result result) {
  const Citation body = head(closure);
  return eval(body, list_cell(argument, tail(closure)), result);
}

// A numeral applied to a list selects an element.
Citation select(Citation index, Citation list) {
  if (payload(index) < 0) return erron(kNotAList, index);
  return element(payload(index), list, index);
}

// val, let, rec and fix take their argument as code of the application's scope.
Citation interpret(int which, Citation source, Citation site) {
  const Citation scope = head(site);
  const Citation environment = tail(site);
  return eval(which == kVal ? resolve(source, scope) : resolve_binding_form(which, source, scope),
              environment);
}

// A control form that arrives as a value still takes a list written in place unevaluated.
Citation eval_reflective(Citation function, Citation operand, Citation environment) {
  const Citation argument = head(operand);
  const Citation text = tail(operand);
  if (!is_nil(text) && is_control_form(function)) {
    const Citation form = resolve_in_place(payload(function), head(text), tail(text));
    if (!is_unset(form)) return eval(form, environment);
  }
  const bool keeps_site = tag_of(text) == kSite && needs_site(function);
  const Citation site = keeps_site ? internal(tail(text), environment) : nil();
  return apply(function, eval(argument, environment), site);
}

[[gnu::noinline]] Citation call(Citation function, Citation argument, Result result) {
  if (tag_of(function) == kClosure) return enter(function, argument, result);
  if (tag_of(function) == kCombinator) return eval(head(function), argument, result);
  return apply(function, argument, nil());
}

// Of all functions, only isERR? takes an erron.
[[gnu::noinline]] Citation call_unless_erron(Citation function, Citation argument, Result result) {
  return is_erron(argument) ? apply(function, argument, nil()) : call(function, argument, result);
}

}  // namespace

[[gnu::noinline]] Citation eval_application(Citation code, Citation environment, Result result) {
  const Citation callee = head(code);
  const Pending operand = pending(tail(code), environment);
  const Citation function = eval(callee, environment);
  if (tag_of(function) == kClosure || tag_of(function) == kCombinator) {
    return call_unless_erron(function, eval(head(operand.code), operand.environment), result);
  }
  if (is_erron(function)) return function;
  return eval_reflective(function, operand.code, operand.environment);
}

[[gnu::noinline]] Citation eval_application_ahead(Citation code, Citation environment,
                                                  Result result) {
  const Citation callee = head(code);
  const Citation argument = argument_at_hand(tail(code), environment);
  const Citation function = look_up<Evaluating>(callee, environment);
  if (__builtin_expect(is_list(argument), true)) return call(function, argument, result);
  if (is_erron(function)) return function;
  return call_unless_erron(function, dsi::force(argument), result);
}

[[gnu::noinline]] Citation apply(Citation function, Citation argument, Citation site) {
  if (is_erron(function)) return function;
  if (tag_of(function) == kPrimitive && !evaluates_code(function)) {
    return apply_primitive(payload(function), argument);
  }
  if (tag_of(function) == kStreamPrimitive) return apply_stream_primitive(function, argument);
  if (is_erron(argument)) return argument;
  if (tag_of(function) == kClosure) return enter(function, argument, Result::kValue);
  if (tag_of(function) == kCombinator) return eval(head(function), argument);
  if (tag_of(function) == kCompiled) return enter_compiled(function, argument);
  if (tag_of(function) == kPrimitive) return interpret(payload(function), argument, site);
  if (is_numeral(function)) return select(function, argument);
  if (is_nil(function)) return nil();
  if (may_be_list(function)) return combine(function, argument, site);
  return erron(kNotAFunction, is_name(function) ? function : nil());
}

// A site kept without need would hold the start of a stream such as rec:[Z [0 ! [inc *]:[Z]] Z].
[[gnu::noinline]] bool needs_site(Citation function) {
  if (!may_be_list(function)) return dsi::is_deferred(function) || evaluates_code(function);
  if (!is_list(function) || peek_tail(function) != function) return true;
  const Citation repeated = peek_head(function);
  return may_be_list(repeated) || needs_site(repeated);
}

}  // namespace daisy
