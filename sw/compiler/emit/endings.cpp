#include "sw/compiler/emit/endings.h"

namespace limp::compiler {
namespace {

using Graph = std::vector<std::vector<int>>;

bool is_ending(const Node& node, std::size_t at) {
  if (node.kind == Kind::kBinary) return at == 1 && node.number <= daisy::kOr;
  if (node.kind >= Kind::kLet && node.kind <= Kind::kFork) return at + 1 == node.parts.size();
  return node.kind == Kind::kRelease || is_arm(node, at);
}

Graph reversed(const Graph& graph) {
  Graph result(graph.size());
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (const int to : graph[from]) result[to].push_back(static_cast<int>(from));
  }
  return result;
}

// Adds what is newly reached to `finished`, each after those that it leads to.
void search(const Graph& graph, int from, std::vector<bool>& seen, std::vector<int>& finished) {
  if (seen[from]) return;
  seen[from] = true;
  for (const int to : graph[from]) search(graph, to, seen, finished);
  finished.push_back(from);
}

std::vector<bool> reached_from(const Graph& graph, const std::vector<int>& starts) {
  std::vector<bool> seen(graph.size());
  std::vector<int> finished;
  for (const int start : starts) search(graph, start, seen, finished);
  return seen;
}

}  // namespace

Endings::Endings(const Module& module)
    : module_(module),
      order_(CallGraph(module).order),
      unknown_(static_cast<int>(module.functions.size())) {
  find_cycles();
  do {
    has_changed_ = false;
    for (const int index : order_) {
      current_ = index;
      note_result(module.functions[index].body, kItself);
    }
  } while (has_changed_);
  find_second_versions();
}

int Endings::callee_of(const Node& ending) const {
  if (ending.kind == Kind::kCall) return ending.number;
  if (ending.kind != Kind::kApply) return kNone;
  const Node& function = *ending.parts[0];
  const bool is_constant =
      function.kind == Kind::kStatic && module_.statics[function.number].sort != Static::kGlobal;
  return is_constant ? kNone : unknown_;
}

// Kosaraju's algorithm.
void Endings::find_cycles() {
  Graph calls(unknown_ + 1);
  for (const int index : order_) {
    for_each_node(module_.functions[index].body, [&](const Node& node) {
      if (callee_of(node) != kNone) calls[index].push_back(callee_of(node));
      if (node.kind == Kind::kClosure) closures_.push_back(node.number);
    });
  }
  for (const Entry& entry : module_.entries) {
    if (entry.role == Entry::kDefines) closures_.push_back(entry.function);
  }
  calls[unknown_] = closures_;
  std::vector<bool> seen(calls.size());
  std::vector<int> finished;
  for (int index = 0; index <= unknown_; ++index) search(calls, index, seen, finished);
  const Graph callers = reversed(calls);
  seen.assign(calls.size(), false);
  cycles_.resize(calls.size());
  for (auto first = finished.rbegin(); first != finished.rend(); ++first) {
    std::vector<int> members;
    search(callers, *first, seen, members);
    for (const int member : members) cycles_[member] = *first;
  }
}

template <typename Visit>
void Endings::for_each_ending(const Term& term, const Visit& visit) const {
  visit(*term);
  for (std::size_t at = 0; at < term->parts.size(); ++at) {
    if (is_ending(*term, at)) for_each_ending(term->parts[at], visit);
  }
}

Endings::Reach Endings::reach_of(Variable variable) const {
  const auto found = reaches_.find(variable);
  return found == reaches_.end() ? kNothing : found->second;
}

// The term's value, or a part of it, may be the result of the current function.
void Endings::note_result(const Term& term, Reach reach) {
  const Node& node = *term;
  for (std::size_t at = 0; at < node.parts.size(); ++at) {
    if (is_ending(node, at)) note_result(node.parts[at], reach);
  }
  if (node.kind == Kind::kVariable && reach > reach_of(node.number)) {
    reaches_[node.number] = reach;
    has_changed_ = true;
  }
  for (std::size_t at = 0; at < node.parts.size(); ++at) {
    const Term& part = node.parts[at];
    if (node.kind == Kind::kField || node.kind == Kind::kApply) {
      note_result(part, kAnyPart);
    } else if (is_construction(term)) {
      if (reach == kAnyPart) note_lazy(part, kAnyPart);
    } else if (node.kind == Kind::kCall) {
      note_lazy(part, reach_of(module_.functions[node.number].parameters[at]));
    } else if (at < node.binds.size() && node.kind != Kind::kRec) {
      // A rec's value could defer to itself, and a probe would then go round for ever.
      const Reach bound = reach_of(node.binds[at]);
      if (is_lazy_part(node, at)) note_lazy(part, bound);
      if (!is_lazy_part(node, at) && bound == kAnyPart) note_result(part, bound);
    }
  }
}

void Endings::note_lazy(const Term& term, Reach reach) {
  if (reach == kNothing) return;
  note_result(term, reach);
  bool goes_round = false;
  for_each_ending(term, [&](const Node& ending) {
    const int callee = callee_of(ending);
    goes_round |= callee != kNone && cycles_[callee] == cycles_[current_];
  });
  if (goes_round && deferring_.insert(term.get()).second) deferred_terms_.push_back(term);
}

// They are of the functions that lie between a suspension that defers and a variable or a field.
void Endings::find_second_versions() {
  Graph jumps(unknown_ + 1);
  jumps[unknown_] = closures_;
  std::vector<int> waiting;
  for (const int index : order_) {
    for_each_ending(module_.functions[index].body, [&](const Node& ending) {
      if (callee_of(ending) != kNone) jumps[index].push_back(callee_of(ending));
      if (ending.kind == Kind::kField || ending.kind == Kind::kVariable) waiting.push_back(index);
    });
  }
  std::vector<int> starts;
  for (const Term& term : deferred_terms_) {
    for_each_ending(term, [&](const Node& ending) {
      if (callee_of(ending) != kNone) starts.push_back(callee_of(ending));
    });
  }
  may_defer_ = reached_from(jumps, starts);
  const std::vector<bool> may_wait = reached_from(reversed(jumps), waiting);
  for (int index = 0; index <= unknown_; ++index) {
    may_defer_[index] = may_defer_[index] && may_wait[index];
  }
}

}  // namespace limp::compiler
