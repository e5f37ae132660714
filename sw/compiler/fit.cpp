#include "sw/compiler/fit.h"

#include <algorithm>

namespace limp::compiler {
namespace {

// The turns that a recursion is taken to make, and the calls that a function used as a value gets.
constexpr double kTurns = 10;
constexpr double kHottest = 1e30;

void warm(const Term& term, double heat, std::vector<double>& heats) {
  if (term->kind == Kind::kCall) heats[term->number] += heat;
  if (term->kind == Kind::kClosure) heats[term->number] += heat * kTurns;
  for (std::size_t at = 0; at < term->parts.size(); ++at) {
    const Term& part = term->parts[at];
    if (term->kind == Kind::kApply && at == 0 && part->kind == Kind::kClosure) {
      heats[part->number] += heat;
    } else {
      warm(part, is_arm(*term, at) ? heat / static_cast<double>(term->parts.size() - 1) : heat,
           heats);
    }
  }
}

}  // namespace

std::vector<Candidate> by_heat(const Module& module) {
  const CallGraph graph(module);
  std::vector<double> heats(module.functions.size());
  for (const Entry& entry : module.entries) heats[entry.function] = 1;
  std::vector<Candidate> candidates;
  for (auto at = graph.order.rbegin(); at != graph.order.rend(); ++at) {
    const Function& function = module.functions[*at];
    if (function.is_wrapper) continue;
    // A wrapper comes right after the function inside it.
    const std::size_t next = *at + 1;
    const bool is_wrapped = next < heats.size() && module.functions[next].is_wrapper;
    const double calls = heats[*at] + (is_wrapped ? heats[next] : 0);
    const double heat = std::min(calls * (graph.breaks_cycle[*at] ? kTurns : 1), kHottest);
    warm(function.body, heat, heats);
    if (function.definition != kNone)
      candidates.push_back({function.definition, heat, function.body->size});
  }
  std::stable_sort(
      candidates.begin(), candidates.end(),
      [](const Candidate& left, const Candidate& right) { return left.heat < right.heat; });
  return candidates;
}

}  // namespace limp::compiler
