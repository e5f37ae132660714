// Passes [] for a parameter that is only ever passed on to others like it, so that no closure,
// suspension or frame keeps its value.
//
//   F(a b) = (if (zero? a) 0 (F (dcr a) (G b)))
//
//   F(a b) = (if (zero? a) 0 (F (dcr a) []))
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

// The variable that a lazy part is the value of, or kNone.
Variable receiver_of(const Module& module, const Node& node, std::size_t at) {
  if (node.kind == Kind::kCall || node.kind == Kind::kClosure) {
    return module.functions[node.number].parameters[at];
  }
  return node.kind == Kind::kLet && at == 0 ? node.binds[0] : kNone;
}

// A part counts only once its receiver is seen to be used.
std::unordered_set<Variable> used_variables(const Module& module) {
  std::unordered_set<Variable> used;
  std::unordered_map<Variable, std::vector<const Node*>> waiting;
  std::vector<const Node*> pending;
  for (const int index : CallGraph(module).order) {
    pending.push_back(module.functions[index].body.get());
  }
  while (!pending.empty()) {
    const Node& node = *pending.back();
    pending.pop_back();
    if (node.kind == Kind::kVariable && used.insert(node.number).second) {
      const std::vector<const Node*>& values = waiting[node.number];
      pending.insert(pending.end(), values.begin(), values.end());
    }
    for (std::size_t at = 0; at < node.parts.size(); ++at) {
      const Variable receiver = receiver_of(module, node, at);
      const bool counts = receiver == kNone || used.count(receiver) != 0;
      (counts ? pending : waiting[receiver]).push_back(node.parts[at].get());
    }
  }
  return used;
}

Term without_unused(const Module& module, const Term& term,
                    const std::unordered_set<Variable>& used) {
  Terms parts = term->parts;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const Variable receiver = receiver_of(module, *term, at);
    const bool counts = receiver == kNone || used.count(receiver) != 0;
    parts[at] = counts ? without_unused(module, parts[at], used) : nil();
  }
  if (term->kind == Kind::kLet && used.count(term->binds[0]) == 0) return parts[1];
  return with_parts(term, std::move(parts));
}

}  // namespace

void drop_unused_arguments(Module& module) {
  const std::unordered_set<Variable> used = used_variables(module);
  change_bodies(module, [&](const Function& function) {
    return without_unused(module, function.body, used);
  });
}

}  // namespace limp::compiler
