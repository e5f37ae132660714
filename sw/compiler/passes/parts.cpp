// Passes the parts of a value, and not the whole, to a function that only selects from it and need
// not do so at once. The passes that follow can then keep each part from holding the others.
//
//   F(a) = (G (H a))                                G(a) = (pair (K (head a)) (K (tail a)))
//
//   F(a) = (let b (H a) (G.2 [] (head b) (tail b)))   G.2(a b c) = (pair (K b) (K c))
//
// Only a caller that makes the value does this. One that passes on a parameter, or a field of one,
// would most often make two suspensions to save none.
#include <algorithm>
#include <deque>
#include <map>
#include <unordered_set>
#include <utility>

#include "sw/compiler/core/selections.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr std::size_t kMostPassedParts = 6;
constexpr int kLargestTakenApart = 600;  // nodes

class Parter {
 public:
  explicit Parter(Module& module) : module_(module), originals_(module.functions.size()) {}

  void run() {
    change_bodies(module_, [&](const Function& function) { return rewrite(function.body); });
    for (; !unwritten_.empty(); unwritten_.pop_front()) {
      Term& body = module_.functions[unwritten_.front()].body;
      body = rewrite(body);
    }
  }

 private:
  struct Copy {
    int function = kNone;
    Terms selections{};
  };

  Term rewrite(const Term& term) {
    made_.insert(term->binds.begin(), term->binds.end());
    Term result = map_parts(term, [&](const Term& part) { return rewrite(part); });
    return result->kind == Kind::kCall ? with_parts_passed(result) : result;
  }

  Term with_parts_passed(const Term& call) {
    for (std::size_t at = 0; at < call->parts.size(); ++at) {
      const Term& argument = call->parts[at];
      const bool is_named = argument->kind == Kind::kVariable && made_.count(argument->number) != 0;
      if (!is_named && argument->kind != Kind::kPair && !makes_call(argument)) continue;
      const Copy& copy = copy_for(call->number, at);
      if (copy.function == kNone) continue;
      const Variable parameter = module_.functions[call->number].parameters[at];
      const Term whole = is_named ? argument : variable(module_.fresh());
      Terms arguments = call->parts;
      arguments[at] = nil();
      for (const Term& each : copy.selections) {
        arguments.push_back(substituted(each, parameter, whole));
      }
      const Term result = make({Kind::kCall, copy.function, std::move(arguments), call->place});
      return is_named ? result : binding(Kind::kLet, whole->number, argument, result);
    }
    return call;
  }

  // Whether the function goes on with a part of the parameter, as it would along a stream. A copy
  // would then serve for only the first cell.
  [[nodiscard]] bool walks_along(int index, std::size_t at) const {
    const Function& function = module_.functions[index];
    bool walks = false;
    for_each_node(function.body, [&](const Node& node) {
      walks |= node.kind == Kind::kCall && node.number == index &&
               as_selection(module_, node.parts[at], function.parameters[at]) != nullptr;
    });
    return walks;
  }

  const Copy& copy_for(int index, std::size_t at) {
    const auto [found, is_new] = copies_.try_emplace({index, at});
    Copy& copy = found->second;
    if (!is_new) return copy;
    Function function = module_.functions[index];
    const bool is_strict = std::count(function.strict.begin(), function.strict.end(), at) != 0;
    if (is_strict || function.is_wrapper || function.body->size > kLargestTakenApart) return copy;
    const Variable whole = function.parameters[at];
    const Terms selections = selections_in(module_, function.body, whole).value_or(Terms{});
    if (selections.size() < 2 || selections.size() > kMostPassedParts) return copy;
    if (walks_along(index, at)) return copy;
    Terms names;
    while (names.size() < selections.size()) {
      names.push_back(variable(function.parameters.emplace_back(module_.fresh())));
    }
    function.body = with_selections_replaced(module_, function.body, whole, selections, names);
    function.definition = kNone;
    copy = {module_.add(std::move(function)), selections};
    // A copy of a copy is left as it is, so that the work ends.
    if (static_cast<std::size_t>(index) < originals_) unwritten_.push_back(copy.function);
    return copy;
  }

  Module& module_;
  std::size_t originals_;
  std::unordered_set<Variable> made_;  // bound within a function
  std::map<std::pair<int, std::size_t>, Copy> copies_;
  std::deque<int> unwritten_;
};

}  // namespace

void pass_parts(Module& module) { Parter(module).run(); }

}  // namespace limp::compiler
