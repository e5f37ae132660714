// Evaluates at once a value that is needed before anything else happens. That changes the order of
// nothing, so it holds for a value with an effect too.
//
//   F(a b) = (if a (let c (G b) (add c c)) 0)
//
//   F(!a b) = (if a (bind c (G b) (add c c)) 0)
#include <algorithm>

#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr int kLongestSearch = 64;

Term with_first_needs(const Module& module, const Term& term) {
  Term result = map_parts(term, [&](const Term& part) { return with_first_needs(module, part); });
  if (result->kind != Kind::kLet || is_construction(result->parts[0])) return result;
  const FirstNeed need = first_need(module, result->body());
  if (need.variable != result->binds[0]) return result;
  return binding(need.passes_on_erron ? Kind::kBind : Kind::kStrict, need.variable,
                 result->parts[0], result->body());
}

}  // namespace

FirstNeed first_need(const Module& module, const Term& term) {
  bool passes = true;
  const Node* node = term.get();
  for (int reach = kLongestSearch; reach > 0; --reach) {
    std::size_t next = 0;
    if (node->kind == Kind::kVariable)
      return {term->uses(node->number) ? node->number : kNone, passes};
    if (node->kind == Kind::kLet || node->kind == Kind::kRec) {
      next = node->parts.size() - 1;
    } else if (node->kind == Kind::kCall) {
      const Function& callee = module.functions[node->number];
      if (!callee.needs_first) break;
      next = callee.strict[0];
      passes &= callee.passes_on_erron;
    } else if (node->parts.empty() || is_lazy_part(*node, 0)) {
      break;
    } else if (node->kind == Kind::kBinary && has_tag(node->parts[0], daisy::kNumeral)) {
      next = 1;
    }
    passes &= node->kind != Kind::kStrict && node->kind != Kind::kFill &&
              (node->kind != Kind::kUnary || node->number != daisy::kIsErron);
    node = node->parts[next].get();
  }
  return {};
}

void evaluate_first_needs(Module& module) {
  change_bodies(module, [&](Function& function) {
    Term body = with_first_needs(module, function.body);
    const FirstNeed need = first_need(module, body);
    const Variables& parameters = function.parameters;
    const auto found = std::find(parameters.begin(), parameters.end(), need.variable);
    if (found != parameters.end()) {
      function.strict = {static_cast<int>(found - parameters.begin())};
      function.needs_first = true;
      function.passes_on_erron = need.passes_on_erron;
    }
    return body;
  });
}

}  // namespace limp::compiler
