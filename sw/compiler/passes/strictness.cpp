// Evaluates at once a value that is sure to be needed, before any effect, unless an erron comes
// first. A parameter is strict if its function is sure to need it.
//
//   Sum(!a b) = (if (zero? a) b (Sum (dcr a) (add a b)))
//
//   Sum(!a !b) = (if (zero? a) b (Sum (dcr a) (add a b)))
//
// Every parameter starts out strict, and loses that once the body is seen to do without it.
#include <algorithm>
#include <iterator>
#include <utility>

#include "sw/compiler/passes/effects.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

struct Need {
  Variables variables{};    // ascending
  bool fails = false;       // it ends in an erron, and so might as well need everything
  bool is_barrier = false;  // nothing that follows it may be brought before it

  [[nodiscard]] bool has(Variable variable) const {
    return std::binary_search(variables.begin(), variables.end(), variable);
  }

  void then(const Need& next) {
    if (is_barrier || fails) return;
    Variables all;
    std::set_union(variables.begin(), variables.end(), next.variables.begin(), next.variables.end(),
                   std::back_inserter(all));
    *this = {std::move(all), next.fails, next.is_barrier};
  }

  void or_else(const Need& other) {
    if (other.fails) return;
    if (fails) {
      *this = other;
      return;
    }
    Variables both;
    std::set_intersection(variables.begin(), variables.end(), other.variables.begin(),
                          other.variables.end(), std::back_inserter(both));
    *this = {std::move(both), false, is_barrier || other.is_barrier};
  }

  // Of a part that may be skipped, or whose erron is not the end.
  [[nodiscard]] Need optional() const { return {{}, false, is_barrier}; }
};

class Analysis {
 public:
  explicit Analysis(Module& module)
      : module_(module), effects_(module), barriers_(module.functions.size()) {}

  void run() {
    const std::vector<int> order = CallGraph(module_).order;
    for (const int index : order) assume_strict(module_.functions[index]);
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (const int index : order) has_changed |= revise(index);
    }
    rewrites_ = true;
    for (const int index : order) need_of(module_.functions[index].body);
  }

 private:
  void assume_strict(Function& function) const {
    for (int at = 0; at < static_cast<int>(function.parameters.size()); ++at) {
      if (function.needs_first && at == function.strict[0]) continue;
      if (!effects_.of_variable(function.parameters[at])) function.strict.push_back(at);
    }
  }

  bool revise(int index) {
    Function& function = module_.functions[index];
    const Need need = need_of(function.body);
    std::vector<int>& strict = function.strict;
    const std::size_t before = strict.size();
    const auto is_lazy = [&](int at) { return !need.has(function.parameters[at]); };
    strict.erase(
        std::remove_if(strict.begin() + (function.needs_first ? 1 : 0), strict.end(), is_lazy),
        strict.end());
    const bool was_barrier = barriers_[index];
    barriers_[index] = was_barrier || need.is_barrier;
    return strict.size() != before || barriers_[index] != was_barrier;
  }

  // What par is to start must still be suspended when par comes.
  [[nodiscard]] bool is_barrier(const Node& node) const {
    if (node.kind == Kind::kCall && barriers_[node.number]) return true;
    return effects_.of_step(node) || (node.kind == Kind::kUnary && node.number == daisy::kPar);
  }

  // With rewrites_, it also makes strict the lets that can be.
  Need need_of(Term& term) {
    if (module_.fails(term)) return {{}, true};
    if (term->kind == Kind::kVariable) return {{term->number}, false, is_barrier(*term)};
    Terms parts = term->parts;
    std::vector<Need> needs(parts.size());
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (rewrites_ || !is_construction(term)) needs[at] = need_of(parts[at]);
    }
    term = with_parts(term, std::move(parts));
    Need need = term->kind == Kind::kLet ? of_let(term, needs[0], needs[1]) : of_node(*term, needs);
    for (const Variable bound : term->binds) {
      need.variables.erase(std::remove(need.variables.begin(), need.variables.end(), bound),
                           need.variables.end());
    }
    return need;
  }

  Need of_let(Term& term, Need value, Need body) const {
    const Variable name = term->binds[0];
    if (!body.has(name) || effects_.of_variable(name) || is_construction(term->parts[0]))
      return body;
    if (rewrites_) term = make({Kind::kStrict, 0, term->parts, term->place, 0, {name}});
    value.fails = false;
    value.then(body);
    return value;
  }

  [[nodiscard]] Need of_node(const Node& node, const std::vector<Need>& parts) const {
    Need need;
    if (node.kind == Kind::kCall) {
      const Function& callee = module_.functions[node.number];
      for (const int at : callee.strict) {
        const bool may_catch =
            callee.needs_first && at == callee.strict[0] && !callee.passes_on_erron;
        need.then(may_catch ? parts[at].optional() : parts[at]);
      }
    }
    for (std::size_t at = 0; at < parts.size() && !is_arm(node, at); ++at) {
      if (!is_lazy_part(node, at))
        need.then(is_optional(node, at) ? parts[at].optional() : parts[at]);
    }
    need.then({{}, false, is_barrier(node)});
    if (is_arm(node, 1)) {
      Need arms = parts[1];
      for (std::size_t at = 2; at < parts.size(); ++at) arms.or_else(parts[at]);
      need.then(arms);
    }
    return need;
  }

  static bool is_optional(const Node& node, std::size_t at) {
    if (node.kind == Kind::kBinary) return at == 1 && node.number <= daisy::kOr;
    return at == 0 && (node.kind == Kind::kStrict ||
                       (node.kind == Kind::kUnary && node.number == daisy::kIsErron));
  }

  Module& module_;
  Effects effects_;
  std::vector<bool> barriers_;  // by function: it may have an effect, or reach par
  bool rewrites_ = false;
};

}  // namespace

void evaluate_sure_needs(Module& module) { Analysis(module).run(); }

}  // namespace limp::compiler
