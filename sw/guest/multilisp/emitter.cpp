// Daisy's application is strict, so (\V. B):E computes E and then B. Every operand that takes work
// is named in that way before it goes in a list. So no effect is left in a suspension, where
// laziness could put it off or speculation bring it forward.
#include "sw/guest/multilisp/emitter.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <utility>

#include "sw/guest/daisy_text.h"
#include "sw/guest/multilisp/builtins.h"

namespace limp::guest::multilisp {
namespace {

using Kind = Expression::Kind;
using Texts = std::vector<std::string>;

// What becomes of a value. A test's is only nil or not, and no future.
enum class Use { kValue, kTest, kNone };

// A library function takes the site of its call first, and blames that for every error.
constexpr const char* kCallersSite = "Site";

bool is_boxed(const Local& local) { return local.is_assigned || local.is_recursive; }
std::string boxed(const std::string& value) { return call("%cell", {value, "[]"}); }

// For a function with a rest: -1 less the count of its other formals.
int arity_of(const Expression& lambda) {
  const auto count = static_cast<int>(lambda.locals.size());
  return lambda.has_rest ? -count : count;
}

bool accepts(int arity, std::size_t count) {
  return arity < 0 ? static_cast<int>(count) >= -1 - arity : static_cast<int>(count) == arity;
}

std::string function_value(const std::string& closure, int arity) {
  return list({closure}, std::to_string(arity));
}

class Emitter {
 public:
  Emitter(const Unit& unit, const Unit& library) : unit_(unit), library_(library) {}

  void run(Program& program) {
    Texts steps;
    std::optional<Origin> top_level;
    for (const Expression& form : unit_.forms) {
      if (defines_function(form)) continue;
      origin_ = Origin{kTopLevel, form.at};
      if (!top_level) top_level = origin_;
      steps.push_back(emit(form, Use::kNone));
    }
    for (const auto& [name, global] : unit_.globals) define_global(name, global);
    in_library_ = true;
    origin_.reset();
    while (!wanted_.empty()) {
      const std::string name = std::move(wanted_.back());
      wanted_.pop_back();
      add(functions_, library_name(name), closure(*library_function(name), {kCallersSite}));
    }
    program.define("%has-crew", needs_crew_ ? "T" : "[]");
    for (const Assignments* const each : {&functions_, &data_}) {
      for (const auto& [name, text, origin] : *each) {
        program.credit(origin);
        program.define(name, text);
      }
    }
    program.credit(top_level);
    const std::string main = lambda("[]", call("seq", steps));
    program.define("%status", needs_crew_ ? call("%together", {synchronizes_ ? "T" : "[]", main})
                                          : applied("%alone", main));
  }

 private:
  struct Assignment {
    std::string name;
    std::string text;
    std::optional<Origin> origin;
  };
  using Assignments = std::vector<Assignment>;

  void add(Assignments& assignments, const std::string& name, const std::string& text) {
    assignments.push_back({name, text, origin_});
  }

  // Values that are computed in turn, and named for a body.
  class Steps {
   public:
    Steps(Emitter& emitter, const Position& at)
        : emitter_(emitter), at_(at), nesting_(emitter.depth_, at), outer_(emitter.temporaries_) {}
    ~Steps() { emitter_.temporaries_ = outer_; }
    Steps(const Steps&) = delete;
    Steps& operator=(const Steps&) = delete;

    void bind(const std::string& name, const std::string& value) {
      nesting_.deepen(at_);
      steps_.emplace_back(name, value);
    }

    std::string name(const std::string& value) {
      std::string temporary = "V" + std::to_string(++emitter_.temporaries_);
      bind(temporary, value);
      return temporary;
    }

    // Text that can stand in a list.
    std::string operand(const Expression& expression) {
      const std::string text = emitter_.emit(expression, Use::kValue);
      return emitter_.is_at_hand(expression) ? text : name(text);
    }

    void add_arguments(const Expression& call, Texts& operands) {
      for (std::size_t i = 1; i < call.parts.size(); ++i)
        operands.push_back(operand(call.parts[i]));
    }

    std::string before(std::string body) const {
      for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        body = applied(lambda(step->first, body), step->second);
      }
      return body;
    }

   private:
    Emitter& emitter_;
    Position at_;
    Nesting nesting_;
    int outer_;
    std::vector<std::pair<std::string, std::string>> steps_;
  };

  // Names.

  const Global* own_global(const std::string& name) const {
    const auto found = unit_.globals.find(name);
    return in_library_ || found == unit_.globals.end() ? nullptr : &found->second;
  }

  const Expression* own_function(const std::string& name) const {
    const Global* const global = own_global(name);
    return global != nullptr ? global->function : nullptr;
  }

  const Expression* library_function(const std::string& name) const {
    const auto found = library_.globals.find(name);
    if (found == library_.globals.end() || (name.front() == '%' && !in_library_)) return nullptr;
    return found->second.function;
  }

  std::string library_name(const std::string& name) {
    if (used_.insert(name).second) wanted_.push_back(name);
    return "%library" + local_name(name);
  }

  bool defines_function(const Expression& form) const {
    return form.kind == Kind::kSequence && form.parts.front().kind == Kind::kAssignment &&
           own_function(form.parts.front().name) == &form.parts.front().parts.front();
  }

  void define_global(const std::string& name, const Global& global) {
    origin_ = Origin{name, global.at};
    if (global.function != nullptr) {
      add(functions_, global_name(name), closure(*global.function, {}));
      return;
    }
    // A builtin's name has that value until it is assigned.
    const std::optional<std::string> initial = predefined(name, site(global.at, ""));
    if (initial || global.assignments > 1 || global.is_assigned_later) synchronizes_ = true;
    add(data_, global_name(name), boxed(initial.value_or("%nothing")));
  }

  std::string site_of(const Expression& expression) const {
    return in_library_ ? kCallersSite : site(expression.at, "");
  }

  std::string use_builtin(const Builtin& builtin, const Texts& operands) {
    if ((builtin.traits & Builtin::kSynchronizes) != 0) synchronizes_ = true;
    if ((builtin.traits & Builtin::kNeedsCrew) != 0) needs_crew_ = true;
    return instantiate(builtin, operands);
  }

  std::optional<std::string> predefined(const std::string& name, const std::string& where) {
    if (const Expression* const function = library_function(name)) {
      return function_value(lambda("All", applied(library_name(name), list({where}, "All"))),
                            arity_of(*function));
    }
    const Builtin* const builtin = find_builtin(name);
    if (builtin == nullptr) return std::nullopt;
    Texts formals;
    for (std::size_t i = 1; i <= builtin->arity; ++i) formals.push_back("A" + std::to_string(i));
    Texts operands = formals;
    if ((builtin->traits & Builtin::kTakesTest) != 0) operands[0] = applied("%touch", formals[0]);
    operands.insert(operands.begin(), where);
    const std::string body = converted(use_builtin(*builtin, operands),
                                       (builtin->traits & Builtin::kIsTest) != 0, Use::kValue);
    return function_value(lambda(list(formals), body), static_cast<int>(builtin->arity));
  }

  bool is_at_hand(const Expression& expression) const {
    if (expression.kind == Kind::kConstant || expression.kind == Kind::kLambda) return true;
    if (expression.kind != Kind::kVariable) return false;
    if (expression.local != nullptr) return !is_boxed(*expression.local);
    return own_function(expression.name) != nullptr;
  }

  std::string variable(const Expression& expression) {
    const std::string& name =
        expression.local != nullptr ? expression.local->name : expression.name;
    const std::string unbound = site(expression.at, name + " is unbound");
    if (const Local* const local = expression.local) {
      if (local->is_recursive) return call("%get", {unbound, local->daisy});
      return local->is_assigned ? applied("%car", local->daisy) : local->daisy;
    }
    const Global* const global = own_global(name);
    if (global == nullptr) {
      return predefined(name, site_of(expression)).value_or(call("%fail", {unbound}));
    }
    if (global->function == nullptr) return call("%get", {unbound, global_name(name)});
    // There is one such value, so that the function is eq to itself.
    std::string value = global_name(name) + "%value";
    if (valued_.insert(name).second) {
      add(data_, value, function_value(global_name(name), arity_of(*global->function)));
    }
    return value;
  }

  // A list is made once, before the program starts.
  std::string constant(const Datum& datum) {
    if (datum.kind == Datum::Kind::kInteger) return datum.text;
    if (datum.kind != Datum::Kind::kList) return literal(datum.text);
    if (datum.items.empty()) return "[]";
    Texts items;
    for (const Datum& item : datum.items) items.push_back(constant(item));
    if (!datum.is_dotted) items.emplace_back("[]");
    std::reverse(items.begin(), items.end());
    const std::string ending = items.front();
    items.erase(items.begin());
    std::string name = "%quoted" + std::to_string(data_.size());
    add(data_, name, call("%stack", {list(items), ending}));
    return name;
  }

  // Expressions.

  static std::string converted(const std::string& text, bool is_test, Use use) {
    if (is_test && use == Use::kValue) return call("if", {text, literal("t")});
    return !is_test && use == Use::kTest ? applied("%touch", text) : text;
  }

  std::string emit(const Expression& expression, Use use) {
    Steps steps(*this, expression.at);
    switch (expression.kind) {
      case Kind::kConstant:
        return constant(*expression.datum);
      case Kind::kVariable:
        return converted(variable(expression), false, use);
      case Kind::kAssignment: {
        const Local* const local = expression.local;
        const std::string box = local != nullptr ? local->daisy : global_name(expression.name);
        if (local != nullptr) synchronizes_ = true;
        const std::string value = steps.operand(expression.parts[0]);
        return converted(steps.before(call("%set", {box, value})), false, use);
      }
      case Kind::kIf:
        return choice(expression, use);
      case Kind::kAnd:
        return conjunction(expression, use);
      case Kind::kOr:
        return disjunction(expression, 0, use);
      case Kind::kSequence:
        return sequence(expression, use);
      case Kind::kLet:
        return let(expression, steps, use);
      case Kind::kLetrec:
        return letrec(expression, steps, use);
      case Kind::kLambda:
        return function_value(closure(expression, {}), arity_of(expression));
      case Kind::kCall:
        return application(expression, steps, use);
      case Kind::kFuture:
        return converted(future(expression, use == Use::kNone), false, use);
      case Kind::kDelay:
        return converted(applied("%delay", thunk(expression, Use::kValue)), false, use);
      case Kind::kTouch:
        break;
    }
    return applied("%touch", emit(expression.parts[0], Use::kValue));
  }

  std::string thunk(const Expression& expression, Use use) {
    return lambda("[]", emit(expression.parts[0], use));
  }

  std::string future(const Expression& expression, bool is_discarded) {
    needs_crew_ = true;
    return call(is_discarded ? "%detach" : "%future",
                {"%tasks", thunk(expression, is_discarded ? Use::kNone : Use::kValue)});
  }

  // The plain variable that is the test, or that `null` or `not` is given there; or else null.
  const Local* tested_variable(const Expression& test) const {
    if (test.kind == Kind::kVariable) return is_at_hand(test) ? test.local : nullptr;
    if (test.kind != Kind::kCall || test.parts.size() != 2) return nullptr;
    const Expression& callee = test.parts[0];
    if (callee.kind != Kind::kVariable || callee.local != nullptr) return nullptr;
    const Builtin* const builtin =
        own_global(callee.name) != nullptr ? nullptr : find_builtin(callee.name, 1);
    const bool takes_test = builtin != nullptr && (builtin->traits & Builtin::kTakesTest) != 0;
    return takes_test ? tested_variable(test.parts[1]) : nullptr;
  }

  std::string choice(const Expression& expression, Use use) {
    // The test touches the variable anyway, so the branches need not touch a future again.
    Steps steps(*this, expression.at);
    const Local* const tested =
        expression.parts.size() > 1 ? tested_variable(expression.parts[0]) : nullptr;
    if (tested != nullptr) steps.bind(tested->daisy, applied("%touch", tested->daisy));
    Texts parts;
    for (const Expression& part : expression.parts) {
      const bool is_test = parts.size() % 2 == 0 && &part != &expression.parts.back();
      parts.push_back(emit(part, is_test ? Use::kTest : use));
    }
    return steps.before(call("if", parts));
  }

  std::string conjunction(const Expression& expression, Use use) {
    Texts parts;
    for (std::size_t i = 0; i + 1 < expression.parts.size(); ++i) {
      parts.push_back(applied("nil?", emit(expression.parts[i], Use::kTest)));
      parts.emplace_back("[]");
    }
    parts.push_back(emit(expression.parts.back(), use));
    return call("if", parts);
  }

  std::string disjunction(const Expression& expression, std::size_t first, Use use) {
    if (first + 1 == expression.parts.size()) return emit(expression.parts[first], use);
    Steps steps(*this, expression.at);
    if (use != Use::kValue) {
      const std::string test = emit(expression.parts[first], Use::kTest);
      return call("if", {test, "T", disjunction(expression, first + 1, use)});
    }
    const std::string value = steps.name(applied("%touch", emit(expression.parts[first], use)));
    return steps.before(call("if", {value, value, disjunction(expression, first + 1, use)}));
  }

  std::string sequence(const Expression& expression, Use use) {
    Texts parts;
    for (const Expression& part : expression.parts) {
      parts.push_back(emit(part, &part == &expression.parts.back() ? use : Use::kNone));
    }
    return call("seq", parts);
  }

  std::string let(const Expression& expression, Steps& steps, Use use) {
    for (std::size_t i = 0; i < expression.locals.size(); ++i) {
      const Local& local = *expression.locals[i];
      const Expression& value = expression.parts[i];
      steps.bind(local.daisy,
                 is_boxed(local) ? boxed(steps.operand(value)) : emit(value, Use::kValue));
    }
    return steps.before(emit(expression.parts.back(), use));
  }

  std::string letrec(const Expression& expression, Steps& steps, Use use) {
    for (const Local* const local : expression.locals) steps.bind(local->daisy, boxed("%nothing"));
    Texts parts;
    for (const Local* const local : expression.locals) {
      Steps own(*this, expression.at);
      const std::string value = own.operand(expression.parts[parts.size()]);
      parts.push_back(own.before(call("%set", {local->daisy, value})));
    }
    parts.push_back(emit(expression.parts.back(), use));
    return steps.before(call("seq", parts));
  }

  std::string closure(const Expression& function, Texts formals) {
    Steps steps(*this, function.at);
    std::string rest;
    for (const Local* const local : function.locals) {
      if (function.has_rest && local == function.locals.back()) {
        rest = local->daisy;
        steps.bind(rest, applied("%list", rest));
      } else {
        formals.push_back(local->daisy);
      }
      if (is_boxed(*local)) steps.bind(local->daisy, boxed(local->daisy));
    }
    return lambda(list(formals, rest), steps.before(emit(function.parts[0], Use::kValue)));
  }

  // Calls.

  std::string application(const Expression& call_of, Steps& steps, Use use) {
    const Expression& callee = call_of.parts[0];
    const std::size_t count = call_of.parts.size() - 1;
    if (callee.kind == Kind::kVariable && callee.local == nullptr) {
      const std::string& name = callee.name;
      if (const Expression* const function = own_function(name)) {
        return known_call(call_of, steps, use, global_name(name), {}, arity_of(*function));
      }
      if (own_global(name) == nullptr) {
        if (const Builtin* const builtin = find_builtin(name, count)) {
          return builtin_call(call_of, steps, use, *builtin);
        }
        if (const Expression* const function = library_function(name)) {
          return known_call(call_of, steps, use, library_name(name), {site_of(call_of)},
                            arity_of(*function));
        }
        if (const Builtin* const builtin = find_builtin(name)) {
          return known_call(call_of, steps, use, "", {}, static_cast<int>(builtin->arity));
        }
      }
    }
    Texts operands = {site_of(call_of), std::to_string(count), steps.operand(callee)};
    steps.add_arguments(call_of, operands);
    return converted(steps.before(call("%call", operands)), false, use);
  }

  // A wrong count is an error only if the call is reached.
  std::string known_call(const Expression& call_of, Steps& steps, Use use,
                         const std::string& function, Texts operands, int arity) {
    const std::size_t count = call_of.parts.size() - 1;
    steps.add_arguments(call_of, operands);
    if (accepts(arity, count)) return converted(steps.before(call(function, operands)), false, use);
    return steps.before(call("%miscount", {site_of(call_of), literal(call_of.parts[0].name),
                                           std::to_string(arity), std::to_string(count)}));
  }

  std::string builtin_call(const Expression& call_of, Steps& steps, Use use,
                           const Builtin& builtin) {
    Texts operands = {site_of(call_of)};
    if ((builtin.traits & (Builtin::kEvaluates | Builtin::kTakesTest)) != 0) {
      const bool takes_test = (builtin.traits & Builtin::kTakesTest) != 0;
      operands.push_back(emit(call_of.parts[1], takes_test ? Use::kTest : Use::kValue));
    } else {
      steps.add_arguments(call_of, operands);
    }
    return converted(steps.before(use_builtin(builtin, operands)),
                     (builtin.traits & Builtin::kIsTest) != 0, use);
  }

  const Unit& unit_;
  const Unit& library_;
  bool in_library_ = false;
  Texts wanted_;                  // of the library, and not yet emitted
  std::set<std::string> used_;    // of the library
  std::set<std::string> valued_;  // the unit's functions that are used as values
  // The functions are assigned first, since the data cite them.
  Assignments functions_;
  Assignments data_;
  std::optional<Origin> origin_;  // of what is being emitted
  bool needs_crew_ = false;
  bool synchronizes_ = false;
  int temporaries_ = 0;
  int depth_ = 0;
};

}  // namespace

void emit(const Unit& unit, const Unit& library, Program& program) {
  Emitter(unit, library).run(program);
}

}  // namespace limp::guest::multilisp
