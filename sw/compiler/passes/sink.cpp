// Moves each let inwards, so that only the ways that use it pay for it, and it can be strict there.
//
//   (let b (F a) (if a (add b b) 0))
//
//   (if a (let b (F a) (add b b)) 0)
#include <algorithm>

#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr int kFarthest = 32;
constexpr int kMostCopied = 48;  // nodes, in all the arms of a choice

Term push(Variable name, const Term& value, const Term& body, int reach, bool overlaps) {
  const auto uses = [name](const Term& part) { return part->uses(name); };
  const Terms& parts = body->parts;
  const auto users = std::count_if(parts.begin(), parts.end(), uses);
  const std::size_t first = std::find_if(parts.begin(), parts.end(), uses) - parts.begin();
  bool goes_in =
      users == 1 || (users > 1 && is_arm(*body, first) && users * value->size <= kMostCopied);
  // Another node could work on the value while this one makes a call that comes first.
  if (overlaps && goes_in && first > 0 && !is_lazy_part(*body, 0) && makes_call(parts[0]))
    goes_in = false;
  // What is at hand would become a suspension.
  if (goes_in && is_lazy_part(*body, first)) {
    goes_in = !is_atom(parts[first]) && !is_construction(parts[first]);
  }
  if (!goes_in || reach == 0 || body->kind == Kind::kFern) {
    return binding(Kind::kLet, name, value, body);
  }
  // Each copy goes no further, or the copies would multiply.
  const int rest = users == 1 ? reach - 1 : 0;
  return map_parts(body, [&](const Term& part) { return push(name, value, part, rest, overlaps); });
}

Term sink(const Module& module, const Term& term) {
  Term result = map_parts(term, [&](const Term& part) { return sink(module, part); });
  if (result->kind != Kind::kLet) return result;
  const Term& value = result->parts[0];
  return push(result->binds[0], value, result->body(), kFarthest,
              module.is_for_many_nodes && makes_call(value));
}

}  // namespace

void sink_bindings(Module& module) {
  change_bodies(module, [&](const Function& function) { return sink(module, function.body); });
}

}  // namespace limp::compiler
