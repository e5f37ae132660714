// Gives each static that is still in use a reserved cell, and lets a global go when nothing can use
// it again. The cells are chained in the order in which they die, so a command drops a prefix.
//
//   (expression 1)(a) = (length @Big)
//
//   (expression 1)(a) = (let b (hold Big) (release 2 (length b)))
//
// A global that only commands mention is held in a variable, so it lives just as long as the
// command has a use for it. One that a function mentions lives until the last command that can
// reach the function has ended.
#include <algorithm>
#include <limits>
#include <map>

#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr int kNever = std::numeric_limits<int>::max();

struct Life {
  bool is_used = false;
  bool is_held = true;
  int end = 0;  // the first command that need not find it in the chain
};

Term with_variables(Module& module, const Term& term, const std::vector<Life>& lives,
                    std::map<int, Variable>& held) {
  if (term->kind != Kind::kStatic) {
    return map_parts(term,
                     [&](const Term& part) { return with_variables(module, part, lives, held); });
  }
  if (!lives[term->number].is_held) return term;
  if (held.count(term->number) == 0) held[term->number] = module.fresh();
  return variable(held[term->number]);
}

std::vector<Life> find_lives(const Module& module, const std::vector<int>& last_reaches) {
  std::vector<Life> lives(module.statics.size());
  for (const int index : CallGraph(module).order) {
    const Function& function = module.functions[index];
    for_each_node(function.body, [&](const Node& node) {
      if (node.kind != Kind::kStatic && node.kind != Kind::kFill) return;
      Life& life = lives[node.number];
      life.is_used = true;
      life.is_held &= function.is_command;
      life.end = std::max(life.end, function.definition);
    });
  }
  for (std::size_t which = 0; which < lives.size(); ++which) {
    const Static& it = module.statics[which];
    Life& life = lives[which];
    life.is_held &= it.sort == Static::kGlobal;
    if (!life.is_held) life.end = it.sort == Static::kGlobal ? last_reaches[which] + 1 : kNever;
    if (it.is_assigned()) life.end = std::max(life.end, it.which + 1);
  }
  return lives;
}

}  // namespace

std::vector<int> place_statics(Module& module, const std::vector<int>& last_reaches) {
  const std::vector<Life> lives = find_lives(module, last_reaches);
  std::vector<int> order;
  for (int which = 0; which < static_cast<int>(lives.size()); ++which) {
    if (lives[which].is_used) order.push_back(which);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](int left, int right) { return lives[left].end < lives[right].end; });
  for (std::size_t at = 0; at < order.size(); ++at) {
    module.statics[order[at]].address = static_cast<int>(at) + 1;
  }
  std::size_t released = 0;
  for (const Entry& entry : module.entries) {
    if (entry.role == Entry::kDefines) continue;
    Function& function = module.functions[entry.function];
    std::map<int, Variable> held;
    Term body = with_variables(module, function.body, lives, held);
    const std::size_t before = released;
    while (released < order.size() && lives[order[released]].end <= entry.command) ++released;
    if (released != before) {
      const int first = released < order.size() ? static_cast<int>(released) + 1 : kNone;
      body = make({Kind::kRelease, first, {body}, function.place});
    }
    for (const auto& [which, name] : held) {
      body = make({Kind::kLet, 0, {make({Kind::kHold, which}), body}, function.place, 0, {name}});
    }
    function.body = body;
  }
  return order;
}

}  // namespace limp::compiler
