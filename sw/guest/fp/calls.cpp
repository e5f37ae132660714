#include "sw/guest/fp/calls.h"

namespace limp::guest::fp {
namespace {

using Form = Function::Form;

// In one step or more.
std::vector<bool> reached_from(std::size_t start,
                               const std::vector<std::vector<std::size_t>>& graph) {
  std::vector<bool> reached(graph.size());
  for (std::vector<std::size_t> pending{start}; !pending.empty();) {
    const std::size_t from = pending.back();
    pending.pop_back();
    for (const std::size_t to : graph[from]) {
      if (!reached[to]) pending.push_back(to);
      reached[to] = true;
    }
  }
  return reached;
}

}  // namespace

Calls::Calls(const std::vector<Command>& commands) {
  for (const Command& command : commands) {
    if (command.name.empty()) continue;
    const auto [found, is_new] = numbers_.try_emplace(command.name, definitions_.size());
    if (is_new) definitions_.push_back({&command});
    definitions_[found->second].is_replaced = !is_new;
  }
  const std::size_t count = definitions_.size();
  calls_.resize(count);
  tail_calls_.resize(count);
  for (std::size_t at = 0; at < count; ++at) {
    if (!definitions_[at].is_replaced) note(at, definitions_[at].first->function, true);
  }
  for (std::size_t at = 0; at < count; ++at) {
    definitions_[at].is_loop = reached_from(at, tail_calls_)[at];
    definitions_[at].leads_to_loop |= definitions_[at].is_loop;
  }
  for (std::size_t at = 0; at < count; ++at) {
    const std::vector<bool> reached = reached_from(at, calls_);
    definitions_[at].is_recursive = reached[at];
    for (std::size_t other = 0; other < count; ++other) {
      definitions_[at].leads_to_loop |= reached[other] && definitions_[other].leads_to_loop;
    }
  }
}

const Calls::Definition* Calls::find(const std::string& name) const {
  const auto found = numbers_.find(name);
  return found == numbers_.end() ? nullptr : &definitions_[found->second];
}

void Calls::note(std::size_t caller, const Function& function, bool is_tail) {
  if (function.form == Form::kWhile) definitions_[caller].leads_to_loop = true;
  if (const auto callee = numbers_.find(function.name);
      function.form == Form::kName && callee != numbers_.end()) {
    calls_[caller].push_back(callee->second);
    if (is_tail) tail_calls_[caller].push_back(callee->second);
  }
  for (std::size_t at = 0; at < function.parts.size(); ++at) {
    const bool is_last =
        at == 0 ? function.form == Form::kComposition : function.form == Form::kCondition;
    note(caller, function.parts[at], is_tail && is_last);
  }
}

}  // namespace limp::guest::fp
