#include "sw/compiler/core/core.h"

#include <algorithm>
#include <utility>

namespace limp::compiler {

bool Node::uses(Variable variable) const {
  return std::binary_search(free.begin(), free.end(), variable);
}

Term make(Node node) {
  node.size = 1;
  node.free.clear();
  if (node.kind == Kind::kVariable) node.free.push_back(node.number);
  for (const Term& part : node.parts) {
    node.size += part->size;
    node.free.insert(node.free.end(), part->free.begin(), part->free.end());
  }
  Variables& free = node.free;
  if (node.parts.size() > 1) std::sort(free.begin(), free.end());
  free.erase(std::unique(free.begin(), free.end()), free.end());
  for (const Variable bound : node.binds) {
    const auto found = std::lower_bound(free.begin(), free.end(), bound);
    if (found != free.end() && *found == bound) free.erase(found);
  }
  return std::make_shared<const Node>(std::move(node));
}

Term with_parts(const Term& term, Terms parts) {
  if (parts == term->parts) return term;
  return make({term->kind, term->number, std::move(parts), term->place, term->detail, term->binds});
}

Term immediate(int tag, std::int32_t payload) {
  return make({Kind::kImmediate, payload, {}, kNone, tag});
}

Term variable(Variable which) { return make({Kind::kVariable, which}); }

Terms variables(const Variables& all) {
  Terms terms;
  terms.reserve(all.size());
  for (const Variable each : all) terms.push_back(variable(each));
  return terms;
}

Term binding(Kind kind, Variable name, Term value, Term body) {
  if (kind == Kind::kLet && !body->uses(name)) return body;
  if (body->kind == Kind::kVariable && body->number == name) return value;
  const int place = value->place;
  return make({kind, 0, {std::move(value), std::move(body)}, place, 0, {name}});
}

Term field(pkg::Side side, Term list, int place, int blamed) {
  return make({Kind::kField, static_cast<int>(side), {std::move(list)}, place, blamed});
}

bool is_lazy_part(const Node& node, std::size_t index) {
  if (node.kind == Kind::kLet || node.kind == Kind::kRec) return index + 1 < node.parts.size();
  if (node.kind == Kind::kSlot) return index == 1;
  return node.kind == Kind::kCall || (node.kind >= Kind::kPair && node.kind <= Kind::kClosure);
}

namespace {

constexpr int kSearchDepth = 8;

bool makes_call(const Term& term, int depth) {
  if (term->kind == Kind::kCall) return true;
  // A static is applied to an immediate only to make an erron.
  if (term->kind == Kind::kApply && term->parts[1]->kind != Kind::kImmediate) return true;
  if (term->kind == Kind::kApply && term->parts[0]->kind != Kind::kStatic) return true;
  for (std::size_t at = 0; depth > 0 && at < term->parts.size(); ++at) {
    if (!is_lazy_part(*term, at) && makes_call(term->parts[at], depth - 1)) return true;
  }
  return false;
}

}  // namespace

bool makes_call(const Term& term) { return makes_call(term, kSearchDepth); }

int Module::add(Function function) {
  functions.push_back(std::move(function));
  return static_cast<int>(functions.size()) - 1;
}

Term Module::outline(const Term& term, const Function& owner) {
  const int place = term->place != kNone ? term->place : owner.place;
  const int function = add({owner.name, place, term->free, term});
  return make({Kind::kCall, function, compiler::variables(term->free), place});
}

bool Module::fails(const Term& term) const {
  if (term->kind == Kind::kApply) {
    return has_sort(term->parts[0], Static::kLiteral) && term->parts[1]->kind == Kind::kImmediate;
  }
  if (term->kind == Kind::kField) return term->parts[0]->kind == Kind::kImmediate;
  return has_sort(term, Static::kErron);
}

CallGraph::CallGraph(const Module& module)
    : mentions(module.functions.size()), breaks_cycle(module.functions.size()) {
  enum State { kUnseen, kOpen, kDone };
  std::vector<State> states(module.functions.size(), kUnseen);
  // A function is on the stack as itself to be entered, and as its complement to be left.
  std::vector<int> stack;
  const auto mention = [&](int function) {
    ++mentions[function];
    if (module.functions[function].is_wrapper) {
      if (std::exchange(states[function], kDone) == kUnseen) order.push_back(function);
      function = module.functions[function].body->number;
      ++mentions[function];
    }
    if (states[function] == kOpen) breaks_cycle[function] = true;
    if (states[function] == kUnseen) stack.push_back(function);
  };
  for (const Entry& entry : module.entries) {
    // An entry stays, so it must never pass for a function with one use.
    mention(entry.function);
    mention(entry.function);
  }
  while (!stack.empty()) {
    const int function = stack.back();
    stack.pop_back();
    if (function < 0) {
      states[~function] = kDone;
      order.push_back(~function);
    } else if (states[function] == kUnseen) {
      states[function] = kOpen;
      stack.push_back(~function);
      for_each_node(module.functions[function].body, [&](const Node& node) {
        if (node.kind == Kind::kCall || node.kind == Kind::kClosure) mention(node.number);
      });
    }
  }
}

}  // namespace limp::compiler
