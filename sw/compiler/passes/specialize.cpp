#include "sw/compiler/passes/specialize.h"

#include <algorithm>

namespace limp::compiler {
namespace {

constexpr int kUnknown = 0;
constexpr int kKnownPrimitive = -1;
constexpr int kKnownClosure = -2;

// A function that wraps its continuation at each turn would otherwise be copied for ever.
constexpr int kDeepestClosure = 3;
constexpr std::size_t kMostParameters = 7;
constexpr int kLargestCopy = 400;

}  // namespace

void Specializer::survey(const std::vector<int>& functions) {
  std::multimap<Parameter, Parameter> passers;
  std::vector<Parameter> pending;
  for (const int index : functions) {
    const Variables& parameters = module_.functions[index].parameters;
    for_each_node(module_.functions[index].body, [&](const Node& node) {
      for (std::size_t at = 0; at < node.parts.size(); ++at) {
        if (node.parts[at]->kind != Kind::kVariable) continue;
        const auto found = std::find(parameters.begin(), parameters.end(), node.parts[at]->number);
        if (found == parameters.end()) continue;
        const Parameter own = {index, found - parameters.begin()};
        if (node.kind == Kind::kApply && at == 0) pending.push_back(own);
        if (node.kind == Kind::kCall || node.kind == Kind::kClosure) {
          passers.insert({{node.number, at}, own});
        }
      }
    });
  }
  for (applied_.clear(); !pending.empty();) {
    const Parameter next = pending.back();
    pending.pop_back();
    if (!applied_.insert(next).second) continue;
    for (auto [at, end] = passers.equal_range(next); at != end; ++at) pending.push_back(at->second);
  }
}

void Specializer::describe(int function, const Terms& arguments, int depth, const Knowledge& known,
                           Shape& shape, Terms& leaves) const {
  shape.push_back(function);
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const Term argument = known(arguments[at]);
    const bool pays = depth < kDeepestClosure && applied_.count({function, at}) != 0;
    if (pays && has_tag(argument, daisy::kPrimitive)) {
      shape.insert(shape.end(), {kKnownPrimitive, argument->number});
    } else if (pays && argument->kind == Kind::kClosure) {
      shape.push_back(kKnownClosure);
      describe(argument->number, argument->parts, depth + 1, known, shape, leaves);
    } else {
      shape.push_back(kUnknown);
      leaves.push_back(arguments[at]);
    }
  }
}

// One argument, in terms of new parameters of the copy.
Term Specializer::rebuild(Cursor& at, Function& copy) {
  const int sort = *at++;
  if (sort == kUnknown) return variable(copy.parameters.emplace_back(module_.fresh()));
  const int which = *at++;
  if (sort == kKnownPrimitive) return immediate(daisy::kPrimitive, which);
  Terms captured(module_.functions[which].parameters.size() - 1);
  for (Term& each : captured) each = rebuild(at, copy);
  return make({Kind::kClosure, which, captured, copy.place});
}

Term Specializer::call(int function, const Terms& arguments, int place, const Knowledge& known) {
  Shape shape;
  Terms leaves;
  describe(function, arguments, 0, known, shape, leaves);
  const Function& original = module_.functions[function];
  const int size = original.body->size;
  const bool is_plain = shape.size() == arguments.size() + 1;
  const bool is_affordable = size <= std::min(budget_, kLargestCopy) &&
                             leaves.size() <= std::max(kMostParameters, arguments.size());
  if (is_plain || (copies_.count(shape) == 0 && !is_affordable)) {
    return make({Kind::kCall, function, arguments, place});
  }
  if (copies_.count(shape) == 0) {
    budget_ -= size;
    Function copy = {original.name, original.place, {}, original.body};
    auto at = shape.cbegin() + 1;
    for (const Variable parameter : original.parameters) {
      copy.body = binding(Kind::kLet, parameter, rebuild(at, copy), copy.body);
    }
    copies_[shape] = module_.add(std::move(copy));
  }
  return make({Kind::kCall, copies_[shape], leaves, place});
}

}  // namespace limp::compiler
