// Gives a suspension, or the code that follows a call, the parts that it uses of a value that
// exists, and not the whole. The others can then go as soon as their own users are done with them.
//
//   F(!a) = (add (G (head a)) (G (tail a)))
//
//   F(!a) = (let b (tail a) (add (G (head a)) (G b)))
//
// Such a let takes a peek for each field, and no suspension unless a cell on its way is missing.
#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sw/compiler/core/selections.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr std::size_t kMostNamed = 4;

// What the tests so far have shown of a variable that has been evaluated.
struct Knowledge {
  // A list whose end is tested for is most often made a cell at a time, and all else at once.
  bool is_stream = false;
  int number_side = kNone;  // a field that is a number, and so costs nothing to hold
};
using Evaluated = std::map<Variable, Knowledge>;

// Whether the test can give no answer unless the operand is a number.
bool needs_number(const Term& test, const Term& operand) {
  if (test->kind == Kind::kBind) {
    return needs_number(test->body(),
                        are_alike(test->parts[0], operand) ? variable(test->binds[0]) : operand);
  }
  const auto is_number = [&](const Term& part) {
    return are_alike(part, operand) || needs_number(part, operand);
  };
  if (test->kind == Kind::kUnary && test->number <= daisy::kIsNil) {
    return needs_number(test->parts[0], operand);
  }
  return test->kind == Kind::kBinary && test->number >= daisy::kAdd &&
         test->number < daisy::kPrimitiveCount &&
         std::any_of(test->parts.begin(), test->parts.end(), is_number);
}

class Narrower {
 public:
  explicit Narrower(Module& module) : module_(module) {}

  Term narrow(const Term& term, Evaluated evaluated) {
    if (term->parts.empty()) return term;
    Lets lets;
    Terms parts = term->parts;
    const std::vector<std::size_t> order = strict_parts(*term);
    const Variable first = narrow_after_call(term, order, parts, evaluated, lets);
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (std::count(order.begin(), order.end(), at) == 0) {
        parts[at] = narrow_lazy(parts[at], evaluated, lets);
      }
    }
    for (const std::size_t at : order) {
      if (at + 1 == parts.size() && term->kind >= Kind::kStrict && term->kind <= Kind::kFork &&
          term->kind != Kind::kRec) {
        for (const Variable name : term->binds) evaluated.try_emplace(name);
      }
      parts[at] = narrow(parts[at], evaluated);
      if (!is_arm(*term, at)) note_evaluated(*term, parts[at], evaluated);
    }
    Term result = with_parts(term, std::move(parts));
    for (auto let = lets.rbegin(); let != lets.rend(); ++let) {
      result = binding(Kind::kLet, let->first, let->second, result);
    }
    if (first == kNone) return result;
    return binding(Kind::kStrict, module_.fresh(), variable(first), result);
  }

 private:
  using Lets = std::vector<std::pair<Variable, Term>>;

  // In the order of their evaluation.
  [[nodiscard]] std::vector<std::size_t> strict_parts(const Node& node) const {
    std::vector<std::size_t> order;
    if (node.kind == Kind::kCall) {
      for (const int at : module_.functions[node.number].strict) order.push_back(at);
    }
    for (std::size_t at = 0; at < node.parts.size(); ++at) {
      if (!is_lazy_part(node, at)) order.push_back(at);
    }
    return order;
  }

  void note_evaluated(const Node& node, const Term& part, Evaluated& evaluated) const {
    const Variable first = first_need(module_, part).variable;
    if (first != kNone) evaluated.try_emplace(first);
    if (!is_arm(node, 1)) return;
    for (const Variable name : part->free) {
      const auto found = evaluated.find(name);
      if (found == evaluated.end()) continue;
      Knowledge& known = found->second;
      if (node.kind == Kind::kSelect) {
        if (part->kind == Kind::kVariable) known.number_side = pkg::kSideTail;
      } else if (part->kind == Kind::kUnary && part->parts[0]->kind == Kind::kVariable) {
        known.is_stream = true;
      } else if (needs_number(part, field(pkg::kSideHead, variable(name), kNone))) {
        known = {true, pkg::kSideHead};
      }
    }
  }

  // Narrows what a frame holds. Gives a variable that must now be evaluated first, as it would have
  // been on the way to the call, or kNone.
  Variable narrow_after_call(const Term& term, const std::vector<std::size_t>& order, Terms& parts,
                             Evaluated& evaluated, Lets& lets) {
    const auto calls = [&](std::size_t at) { return !is_arm(*term, at) && makes_call(parts[at]); };
    const auto call = std::find_if(order.begin(), order.end(), calls);
    if (call == order.end()) return kNone;
    Terms later = parts;
    for (auto at = order.begin(); at <= call; ++at) later[*at] = nil();
    const Variable first = first_need(module_, term).variable;
    Evaluated all = evaluated;
    const bool is_new = first != kNone && all.try_emplace(first).second;
    later = with_parts_named(with_parts(term, later), all, lets)->parts;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (std::find(order.begin(), call + 1, at) == call + 1) parts[at] = later[at];
    }
    const auto selects_from_first = [&](const auto& let) { return let.second->uses(first); };
    if (!is_new || std::none_of(lets.begin(), lets.end(), selects_from_first)) return kNone;
    evaluated = std::move(all);
    return first;
  }

  // A let round a construction would make a suspension of it, so its lets go further out.
  Term narrow_lazy(const Term& term, const Evaluated& evaluated, Lets& lets) {
    if (is_construction(term)) {
      return map_parts(term, [&](const Term& part) { return narrow_lazy(part, evaluated, lets); });
    }
    const Variable whole = term->free.empty() ? kNone : term->free[0];
    if (const Term selection = as_selection(module_, term, whole)) {
      return evaluated.count(whole) != 0 ? from_first_step(selection, lets) : selection;
    }
    return narrow(with_parts_named(term, evaluated, lets), evaluated);
  }

  // If a later cell is missing, the suspension of the path then holds only that side.
  Term from_first_step(const Term& selection, Lets& lets) {
    const Term step = first_step(selection);
    if (step == nullptr || step == selection) return selection;
    return with_selections_replaced(module_, selection, step->free[0], {step}, {named(step, lets)});
  }

  Term named(const Term& selection, Lets& lets) {
    for (const auto& [name, value] : lets) {
      if (are_alike(value, selection)) return variable(name);
    }
    return variable(lets.emplace_back(module_.fresh(), selection).first);
  }

  Term with_parts_named(Term holder, const Evaluated& evaluated, Lets& lets) {
    for (const Variable whole : Variables(holder->free)) {
      const auto found = evaluated.find(whole);
      if (found == evaluated.end()) continue;
      const Terms selections = worth_naming(holder, whole, found->second);
      if (selections.empty()) continue;
      Terms names;
      for (const Term& each : selections) names.push_back(named(from_first_step(each, lets), lets));
      holder = map_parts(holder, [&](const Term& part) {
        return with_selections_replaced(module_, part, whole, selections, names);
      });
    }
    return holder;
  }

  // None, if the holder uses all of the value anyway.
  [[nodiscard]] Terms worth_naming(const Term& holder, Variable whole,
                                   const Knowledge& known) const {
    if (as_selection(module_, holder, whole) != nullptr) return {};
    Terms selections = selections_in(module_, holder, whole).value_or(Terms{});
    if (known.is_stream || selections.size() > kMostNamed) {
      for (Term& each : selections) {
        each = first_step(each);
        if (each == nullptr) return {};
      }
      sort_and_merge(selections);
    }
    std::set<int> sides = {known.number_side};
    for (const Term& each : selections) {
      if (first_step(each) != each) return selections;
      sides.insert(each->number);
    }
    const bool has_both = sides.count(pkg::kSideHead) != 0 && sides.count(pkg::kSideTail) != 0;
    return has_both ? Terms{} : selections;
  }

  Module& module_;
};

}  // namespace

void narrow_to_halves(Module& module) {
  change_bodies(module, [&](const Function& function) {
    if (function.is_wrapper) return function.body;
    Evaluated evaluated;
    for (const int at : function.strict) evaluated.try_emplace(function.parameters[at]);
    return Narrower(module).narrow(function.body, evaluated);
  });
}

}  // namespace limp::compiler
