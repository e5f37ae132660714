#include <algorithm>
#include <iterator>

#include "sw/guest/flite/emitter.h"
#include "sw/guest/flite/parser.h"
#include "sw/guest/front_end.h"

namespace limp::guest::flite {

std::string_view library_text();
Translate translate;

void translate(const std::vector<Source>& sources, Program& program) {
  Unit whole;
  std::vector<Expr> expressions;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (sources[index].kind == Source::Kind::kExpression) {
      expressions.push_back(parse_expression(sources[index].text, index));
      continue;
    }
    Unit unit = parse_unit(sources[index].text, index);
    std::move(unit.equations.begin(), unit.equations.end(), std::back_inserter(whole.equations));
    std::move(unit.types.begin(), unit.types.end(), std::back_inserter(whole.types));
  }
  const Unit prelude = parse_unit(library_text(), sources.size());
  const Module module(whole, prelude, expressions);
  if (expressions.empty()) {
    if (whole.equations.empty()) return;
    const Function* main = module.find("main", false);
    if (main == nullptr) {
      throw SourceError(whole.equations.back().at,
                        "the program ends without a 'main'; define one, or give -e EXPR");
    }
    expressions.push_back({Expr::Kind::kVariable, main->clauses.front()->at, "main"});
  }
  emit(module, expressions, program);
}

}  // namespace limp::guest::flite
