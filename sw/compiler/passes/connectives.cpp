// The right operand of `and` or `or` is written twice: as a tail call, and for when the left one
// is an integer. So a large one becomes a function, unless the left one cannot be an integer.
//
//   F(a b) = (and a (...large... b))
//
//   F(a b) = (and a (F.2 b))
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

constexpr int kLargestOperand = 12;

bool is_connective(const Node& node) {
  return node.kind == Kind::kBinary && node.number <= daisy::kOr;
}

bool gives_truth(const Term& term) {
  const int which = term->number;
  if (is_connective(*term)) return gives_truth(term->parts[0]) && gives_truth(term->parts[1]);
  if (term->kind == Kind::kBinary) {
    return which == daisy::kSame || (which >= daisy::kLt && which <= daisy::kGt);
  }
  return term->kind == Kind::kUnary && which >= daisy::kIsZero && which <= daisy::kIsErron &&
         which != daisy::kNot;
}

Term with_small_operands(Module& module, const Term& term, const Function& owner) {
  Term result =
      map_parts(term, [&](const Term& part) { return with_small_operands(module, part, owner); });
  if (!is_connective(*result) || result->parts[1]->size <= kLargestOperand ||
      gives_truth(result->parts[0])) {
    return result;
  }
  return with_parts(result, {result->parts[0], module.outline(result->parts[1], owner)});
}

}  // namespace

void outline_connectives(Module& module) {
  change_bodies(module, [&](const Function& function) {
    return with_small_operands(module, function.body, function);
  });
}

}  // namespace limp::compiler
