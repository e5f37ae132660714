// Keeps one part of a value that is still suspended from holding the others (Wadler's leak). Each
// part gets a *slot*, and one suspension, the *filler*, computes the value and fills them all.
//
//   F(a) = (let b (G a) (pair (head b) (H (tail b))))
//
//   F(a) = (strict c (slot) (strict d (slot) (rec e (G.2 a e c d)
//            (strict f (promise c e) (strict g (promise d e) (pair (%await c) (H (%await d))))))))
//
// G.2 is a copy of G that fills the slots in place of returning the pair. Where G only passes on a
// part of another such value, G.2 *forwards* its slot to that value's filler. So a part that a
// recursion hands back unchanged takes one slot, and not a chain of them.
//
// A slot is a mutable cell. It holds a list of the part, or else a deferred citation of the filler
// whose turn it is. A filler gives [], or the erron that is then the value of all its parts.
#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "sw/compiler/core/selections.h"
#include "sw/compiler/passes/fold.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr std::size_t kMostSlots = 12;
constexpr std::size_t kMostCopies = 6;  // of one function
// Sizes, in nodes.
constexpr int kLargestCopiedFunction = 600;
constexpr int kLargestInArms = 8;

// What a filler owes: to each slot, that selection of `whole`.
struct Debt {
  Variable filler = kNone;
  Variable whole = kNone;
  Terms selections{};
  Variables slots{};
};

bool is_binding(const Node& node) { return node.kind >= Kind::kLet && node.kind <= Kind::kFork; }

// Whether the part's value is the node's.
bool is_last(const Node& node, std::size_t index) {
  return is_binding(node) ? index + 1 == node.parts.size() : is_arm(node, index);
}

template <typename Change>
Term map_last_parts(const Term& term, Change change) {
  Terms parts = term->parts;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (is_last(*term, at)) parts[at] = change(parts[at]);
  }
  return with_parts(term, std::move(parts));
}

bool is_slot_step(const Term& term) {
  return term->kind == Kind::kStrict && term->parts[0]->kind == Kind::kSlot;
}

bool mentions_call(const Term& term) {
  return makes_call(term) || std::any_of(term->parts.begin(), term->parts.end(), mentions_call);
}

int occurrences(const Term& term, Variable name) {
  int count = 0;
  for_each_node(term, [&](const Node& node) {
    count += node.kind == Kind::kVariable && node.number == name ? 1 : 0;
  });
  return count;
}

class Splitter {
 public:
  explicit Splitter(Module& module) : module_(module), whole_(module.fresh()) {}

  void run() {
    for (const int index : CallGraph(module_).order) originals_[index] = module_.functions[index];
    change_bodies(module_, [&](const Function& function) {
      owner_ = &function;
      return split_all(function.body, kNone);
    });
    for (; !unwritten_.empty(); unwritten_.pop_front()) {
      const auto& [index, debt] = unwritten_.front();
      Function& copy = module_.functions[index];
      owner_ = &copy;
      copy.body = split_all(paying(debt, copy.body), debt.filler);
    }
  }

 private:
  // Slots.

  Term after(SlotStep step, Variable slot, const Term& value, const Term& rest) {
    const Term node = make({Kind::kSlot, step, {variable(slot), value}});
    return binding(Kind::kStrict, module_.fresh(), node, rest);
  }

  // %await(a) = (bind b (%car a) (if (list? b) (head b) (%await a)))
  Term awaiting(Variable slot, int place) {
    if (await_ == kNone) {
      await_ = module_.add({"%await", place, {module_.fresh()}});
      Function& function = module_.functions[await_];
      const Terms own = variables(function.parameters);
      const Term content = variable(module_.fresh());
      const Term choice =
          make({Kind::kIf,
                0,
                {make({Kind::kUnary, daisy::kIsList, {content}}),
                 field(pkg::kSideHead, content, kNone), make({Kind::kCall, await_, own})}});
      function.body =
          binding(Kind::kBind, content->number, make({Kind::kUnary, daisy::kCar, own}), choice);
    }
    return make({Kind::kCall, await_, {variable(slot)}, place});
  }

  // Fillers.

  // Code that fills the slots from the term's value.
  Term paying(const Debt& debt, const Term& term) {
    if (module_.fails(term)) return term;
    if (is_binding(*term) || is_arm(*term, 1)) {
      return map_last_parts(term, [&](const Term& part) { return paying(debt, part); });
    }
    if (term->kind == Kind::kPair) return paying_from_pair(debt, term);
    const int copy = term->kind == Kind::kCall ? copy_for(term->number, debt.selections) : kNone;
    if (copy == kNone) return paying_from_value(debt, term);
    Terms arguments = term->parts;
    arguments.push_back(variable(debt.filler));
    for (const Variable slot : debt.slots) arguments.push_back(variable(slot));
    return make({Kind::kCall, copy, std::move(arguments), term->place});
  }

  int copy_for(int function, const Terms& selections) {
    if (originals_.count(function) == 0) return kNone;
    auto& copies = copies_[function];
    for (const auto& [theirs, index] : copies) {
      if (std::equal(theirs.begin(), theirs.end(), selections.begin(), selections.end(), are_alike))
        return index;
    }
    Function copy = originals_[function];
    if (copies.size() == kMostCopies || copy.body->size > kLargestCopiedFunction) return kNone;
    Debt debt = {copy.parameters.emplace_back(module_.fresh()), whole_, selections};
    while (debt.slots.size() < selections.size()) {
      debt.slots.push_back(copy.parameters.emplace_back(module_.fresh()));
    }
    copy.is_wrapper = false;
    copy.definition = kNone;
    const int index = module_.add(std::move(copy));
    copies.emplace_back(selections, index);
    unwritten_.emplace_back(index, std::move(debt));
    return index;
  }

  // The pair is never built. Its leaves have names while the selections take it apart.
  Term paying_from_pair(const Debt& debt, const Term& pair) {
    std::vector<std::pair<Variable, Term>> leaves;
    const Term shape = with_leaves_named(pair, leaves);
    Terms parts;
    for (const Term& selection : debt.selections) parts.push_back(folded(selection, shape));
    Term result = filling(debt.slots, parts);
    for (const auto& [name, leaf] : leaves) {
      result = occurrences(result, name) == 1 ? substituted(result, name, leaf)
                                              : binding(Kind::kLet, name, leaf, result);
    }
    return result;
  }

  Term with_leaves_named(const Term& term, std::vector<std::pair<Variable, Term>>& leaves) {
    if (is_atom(term)) return term;
    if (term->kind != Kind::kPair)
      return variable(leaves.emplace_back(module_.fresh(), term).first);
    return map_parts(term, [&](const Term& part) { return with_leaves_named(part, leaves); });
  }

  [[nodiscard]] Term folded(const Term& selection, const Term& shape) const {
    if (selection->kind == Kind::kVariable) return shape;
    Term term = map_parts(selection, [&](const Term& part) { return folded(part, shape); });
    if (term->kind == Kind::kField && term->parts[0]->kind == Kind::kPair) {
      return term->parts[0]->parts[term->number];
    }
    if (term->kind == Kind::kUnary) {
      if (const Term answer = fold_unary(module_, *term, term->parts[0])) return answer;
    } else if (is_arm(*term, 1)) {
      if (const auto arm = fold_choice(module_, *term, term->parts[0])) return term->parts[*arm];
    }
    return term;
  }

  // A field that leads to several parts may be suspended in its turn, so it gets a name.
  Term paying_from_value(const Debt& debt, const Term& term) {
    const Variable whole = module_.fresh();
    Terms parts;
    Terms steps;
    for (const Term& selection : debt.selections) {
      parts.push_back(substituted(selection, debt.whole, variable(whole)));
      if (const Term step = first_step(parts.back())) steps.push_back(step);
    }
    Term result = filling(debt.slots, parts);
    for (auto step = steps.begin(); step != steps.end(); ++step) {
      const auto is_shared = [&](const Term& other) { return are_alike(*step, other); };
      if (std::none_of(step + 1, steps.end(), is_shared)) continue;
      const Variable name = module_.fresh();
      result = binding(Kind::kLet, name, *step,
                       with_selections_replaced(module_, result, whole, {*step}, {variable(name)}));
    }
    return binding(Kind::kBind, whole, term, result);
  }

  // A test that every part begins with is made at once, since whichever is wanted needs it.
  Term filling(const Variables& slots, const Terms& parts) {
    const Node& first = *parts[0];
    const auto begins_alike = [&](const Term& part) {
      return is_arm(*part, 1) && part->kind == first.kind && part->number == first.number &&
             part->parts.size() == first.parts.size() && are_alike(part->parts[0], first.parts[0]);
    };
    if (std::all_of(parts.begin(), parts.end(), begins_alike)) {
      Terms ways = first.parts;
      for (std::size_t at = 1; at < ways.size(); ++at) {
        Terms arms;
        for (const Term& part : parts) arms.push_back(part->parts[at]);
        ways[at] = filling(slots, arms);
      }
      return with_parts(parts[0], std::move(ways));
    }
    Term result = nil();
    for (std::size_t at = slots.size(); at-- > 0;) {
      result = after(kFillSlot, slots[at], make({Kind::kPair, 0, {parts[at], nil()}}), result);
    }
    return result;
  }

  // Lets. `filler` is the one whose code the term ends, or kNone.

  Term split_all(const Term& term, Variable filler) {
    // A value that calls nothing has no parts of its own making. A filler splits it all the same,
    // since it may be a suspended half of the filler's own value.
    if (term->kind == Kind::kLet && !is_construction(term->parts[0]) &&
        (filler != kNone || mentions_call(term->parts[0]))) {
      if (Term result = split(*term, filler)) return result;
    }
    Terms parts = term->parts;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      parts[at] = split_all(parts[at], is_last(*term, at) ? filler : kNone);
    }
    return with_parts(term, std::move(parts));
  }

  // Null, unless the body only selects from the variable, and in more ways than one.
  Term split(const Node& let, Variable filler) {
    const Variable whole = let.binds[0];
    std::optional<Terms> selections = selections_in(module_, let.body(), whole);
    if (!selections || selections->size() < 2 || selections->size() > kMostSlots) return nullptr;
    Term body = without_aliases(let.body(), whole);
    if (filler != kNone) {
      if (const Term moved = nearer_to_fills(let, body)) return split_all(moved, filler);
    }

    Debt debt = {module_.fresh(), whole_};
    std::vector<bool> is_forwarded;
    Terms awaits;
    for (const Term& selection : *selections) {
      Variable slot = kNone;
      body = without_fill(body, whole, selection, slot);
      is_forwarded.push_back(slot != kNone);
      debt.slots.push_back(slot != kNone ? slot : module_.fresh());
      debt.selections.push_back(substituted(selection, whole, variable(whole_)));
      awaits.push_back(awaiting(debt.slots.back(), let.place != kNone ? let.place : owner_->place));
    }
    body = split_all(with_selections_replaced(module_, body, whole, *selections, awaits), filler);
    Term code = split_all(paying(debt, let.parts[0]), debt.filler);
    // The new filler may be started early, and must not write a slot before it has been given it.
    if (std::count(is_forwarded.begin(), is_forwarded.end(), true) != 0) {
      code = binding(Kind::kStrict, module_.fresh(), variable(filler), code);
    }
    for (std::size_t at = debt.slots.size(); at-- > 0;) {
      body = after(is_forwarded[at] ? kForwardSlot : kPromiseSlot, debt.slots[at],
                   variable(debt.filler), body);
    }
    body = make({Kind::kRec, 0, {code, body}, let.place, 0, {debt.filler}});
    for (std::size_t at = debt.slots.size(); at-- > 0;) {
      if (is_forwarded[at]) continue;
      body = binding(Kind::kStrict, debt.slots[at], make({Kind::kSlot, kNewSlot}), body);
    }
    return body;
  }

  // A slot shares its part already.
  [[nodiscard]] Term without_aliases(const Term& term, Variable whole) const {
    if (!term->uses(whole)) return term;
    if (term->kind == Kind::kLet) {
      if (const Term selection = as_selection(module_, term->parts[0], whole)) {
        return without_aliases(substituted(term->body(), term->binds[0], selection), whole);
      }
    }
    return map_parts(term, [&](const Term& part) { return without_aliases(part, whole); });
  }

  // A slot can be forwarded only where it is sure to be filled. So the let goes past a step that
  // may choose or fail, if that does not use it. Otherwise this gives null.
  Term nearer_to_fills(const Node& let, const Term& body) {
    if (!is_binding(*body) && !is_arm(*body, 1)) return nullptr;
    if (is_slot_step(body) || (body->kind == Kind::kLet && may_be_split(*body))) return nullptr;
    for (std::size_t at = 0; at < body->parts.size(); ++at) {
      if (!is_last(*body, at) && body->parts[at]->uses(let.binds[0])) return nullptr;
    }
    Term value = let.parts[0];
    if (is_arm(*body, 1) && value->size > kLargestInArms) value = outlined(value);
    return map_last_parts(
        body, [&](const Term& part) { return binding(Kind::kLet, let.binds[0], value, part); });
  }

  // Two of these would pass each other for ever.
  [[nodiscard]] bool may_be_split(const Node& let) const {
    return selections_in(module_, let.body(), let.binds[0]).has_value();
  }

  Term outlined(const Term& term) {
    Term call = module_.outline(term, *owner_);
    Function& function = module_.functions[call->number];
    originals_[call->number] = function;
    function.body = split_all(term, kNone);
    return call;
  }

  // Takes out a step that is sure to fill a slot with just this selection, and notes the slot.
  Term without_fill(const Term& term, Variable whole, const Term& selection, Variable& slot) const {
    if (is_slot_step(term) && term->parts[0]->number == kFillSlot) {
      const Terms& operands = term->parts[0]->parts;
      const Term part = as_selection(module_, operands[1]->parts[0], whole);
      if (part != nullptr && are_alike(part, selection)) {
        slot = operands[0]->number;
        return term->body();
      }
    } else if (term->kind != Kind::kLet && term->kind != Kind::kRec) {
      return term;
    }
    return map_last_parts(
        term, [&](const Term& body) { return without_fill(body, whole, selection, slot); });
  }

  Module& module_;
  std::map<int, Function> originals_;  // as they were before the pass
  Variable whole_;                     // the same in every debt, so that debts can be compared
  std::map<int, std::vector<std::pair<Terms, int>>> copies_;
  std::deque<std::pair<int, Debt>> unwritten_;
  const Function* owner_ = nullptr;
  int await_ = kNone;
};

}  // namespace

void split_selectors(Module& module) { Splitter(module).run(); }

}  // namespace limp::compiler
