// Marks where two or more calls are all needed and none waits for another, so that idle LPEs can
// take the later ones.
//
//   (add (F a) (G a))
//
//   (fork b (F a) c (G a) (add b c))
//
// The same goes for the strict arguments of a call, and for strict bindings in a row.
#include <algorithm>
#include <utility>

#include "sw/compiler/passes/effects.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr std::size_t kMostBranches = 4;
// A branch's code is written twice, so a larger one becomes a function.
constexpr int kLargestInPlace = 24;

class Forker {
 public:
  explicit Forker(Module& module) : module_(module), effects_(module) {}

  Term rewrite(const Term& term, const Function& owner) {
    Node fork = {Kind::kFork, 0, {}, term->place};
    Term rest = term;
    if (term->kind == Kind::kBinary && term->number >= daisy::kSame) {
      rest = take_operands(term, {0, 1}, true, fork);
    } else if (term->kind == Kind::kCall) {
      const Function& callee = module_.functions[term->number];
      rest = take_operands(term, callee.strict, callee.passes_on_erron, fork);
    } else {
      rest = take_bindings(term, fork);
    }
    const auto inner = [&](const Term& part) { return rewrite(part, owner); };
    if (fork.parts.size() < 2) return map_parts(term, inner);
    for (Term& branch : fork.parts) {
      branch = inner(branch);
      if (branch->size > kLargestInPlace) branch = module_.outline(branch, owner);
    }
    fork.parts.push_back(inner(rest));
    return make(std::move(fork));
  }

 private:
  Term take_operands(const Term& term, const std::vector<int>& order, bool first_passes_on_erron,
                     Node& fork) {
    const auto calls = [&](int at) { return makes_call(term->parts[at]); };
    const auto has_effect = [&](int at) { return effects_.of(term->parts[at]); };
    if (std::count_if(order.begin(), order.end(), calls) < 2 ||
        std::any_of(order.begin(), order.end(), has_effect)) {
      return term;
    }
    if (first_passes_on_erron && calls(order[0])) fork.detail = 1;
    Terms parts = term->parts;
    for (const int at : order) {
      if (!calls(at) || fork.parts.size() == kMostBranches) continue;
      fork.parts.push_back(
          std::exchange(parts[at], variable(fork.binds.emplace_back(module_.fresh()))));
    }
    return with_parts(term, parts);
  }

  Term take_bindings(Term term, Node& fork) {
    const auto is_strict = [](const Term& it) {
      return it->kind == Kind::kStrict || it->kind == Kind::kBind;
    };
    if (!is_strict(term) || !is_strict(term->body())) return term;
    for (; is_strict(term) && fork.parts.size() < kMostBranches; term = term->body()) {
      const Term& value = term->parts[0];
      const auto is_awaited = [&](Variable earlier) { return value->uses(earlier); };
      if (!makes_call(value) || std::any_of(fork.binds.begin(), fork.binds.end(), is_awaited) ||
          effects_.of(value)) {
        break;
      }
      if (term->kind == Kind::kBind) fork.detail |= 1 << fork.parts.size();
      fork.binds.push_back(term->binds[0]);
      fork.parts.push_back(value);
    }
    return term;
  }

  Module& module_;
  Effects effects_;
};

}  // namespace

void add_forks(Module& module) {
  Forker forker(module);
  change_bodies(module,
                [&](const Function& function) { return forker.rewrite(function.body, function); });
}

}  // namespace limp::compiler
