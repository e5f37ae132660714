#include "sw/guest/flite/patterns.h"

#include <set>

#include "sw/guest/flite/lexer.h"

namespace limp::guest::flite {
namespace {

Expr as_pattern(Expr expression, int& depth);

Expr list_pattern(Expr list, int& depth) {
  Nesting nesting(depth, list.at);
  Expr pattern{Expr::Kind::kConstructor, list.at, kNil};
  for (; !list.parts.empty(); list.parts.pop_back()) {
    nesting.deepen(list.at);
    Expr cell{Expr::Kind::kConstructor, list.at, kCons};
    cell.parts.push_back(as_pattern(std::move(list.parts.back()), depth));
    cell.parts.push_back(std::move(pattern));
    pattern = std::move(cell);
  }
  return pattern;
}

Expr as_pattern(Expr expression, int& depth) {
  using Kind = Expr::Kind;
  if (expression.kind == Kind::kVariable || expression.kind == Kind::kConstructor ||
      expression.kind == Kind::kNumber) {
    return expression;
  }
  if (expression.kind == Kind::kList) return list_pattern(std::move(expression), depth);
  if (expression.kind == Kind::kApply && expression.parts.front().name == "+") {
    refuse_haskell(expression.parts.front().at, "n+k patterns");
  }
  if (expression.kind != Kind::kApply || expression.parts.front().kind != Kind::kConstructor) {
    throw SourceError(expression.at,
                      "a pattern is made of constructors, variables, numbers and strings");
  }
  const Nesting nesting(depth, expression.at);
  Expr pattern = expression.parts.front();
  for (std::size_t field = 1; field < expression.parts.size(); ++field) {
    pattern.parts.push_back(as_pattern(std::move(expression.parts[field]), depth));
  }
  return pattern;
}

}  // namespace

std::vector<Expr> as_patterns(std::vector<Expr> expressions) {
  std::set<std::string> seen;
  int depth = 0;
  for (Expr& expression : expressions) {
    expression = as_pattern(std::move(expression), depth);
    for_each_variable(expression, [&](const Expr& variable) {
      if (seen.insert(variable.name).second) return;
      throw SourceError(variable.at, "'" + variable.name + "' is bound twice in these patterns");
    });
  }
  return expressions;
}

void for_each_variable(const Expr& pattern, const std::function<void(const Expr&)>& visit) {
  if (pattern.kind == Expr::Kind::kVariable && pattern.name != kWildcard) visit(pattern);
  for (const Expr& field : pattern.parts) for_each_variable(field, visit);
}

}  // namespace limp::guest::flite
