#include "testbench/system/differential/expander.h"

namespace limp::test {
namespace {

constexpr unsigned kLargestCount = 12;
constexpr unsigned kFormalsOfAType = 3;

}  // namespace

std::string Expander::formal(char type) { return type + std::to_string(below(kFormalsOfAType)); }

std::string Expander::leaf(char type, const Context& context) {
  std::vector<std::string> names;
  for (const std::string& name : context.names) {
    if (name.front() == type) names.push_back(name);
  }
  if (!names.empty() && below(4) != 0) return one_of(names);
  return expand(one_of(grammar_.by_type.at(type).leaves), type, context);
}

std::string Expander::expression(char type, Context context) {
  if (type == kFunction) context.may_loop = false;
  if (--context.depth < 0 || below(8) == 0) return leaf(type, context);
  const Productions& productions = grammar_.by_type.at(type);
  if (context.may_loop && !productions.loops.empty() && below(3) == 0) {
    context.may_loop = false;
    return expand(one_of(productions.loops), type, context);
  }
  return expand(one_of(below(3) == 0 ? grammar_.of_any_type : productions.plain), type, context);
}

std::string Expander::expand(const std::string& production, char type, const Context& outer) {
  Context inner = outer;
  const Context* context = &outer;
  std::string text;
  for (auto symbol = production.begin(); symbol != production.end(); ++symbol) {
    switch (*symbol) {
      case '$':
        ++symbol;
        text += expression(*symbol == kSameType ? type : *symbol, *context);
        break;
      case '#':
        text += inner.names.emplace_back(formal(*++symbol));
        break;
      case '@':
        text += std::to_string(1 + below(kLargestCount));
        break;
      case '`':
        context = &inner;
        break;
      case '~':
        context = &outer;
        break;
      default:
        text += *symbol;
    }
  }
  return text;
}

std::string Expander::with_prelude(std::string program) const {
  for (const Definition& definition : grammar_.prelude) {
    if (program.find(definition.name + ":") == std::string::npos) continue;
    program.insert(0, definition.name + " = " + definition.expression + "\n");
  }
  return program;
}

}  // namespace limp::test
