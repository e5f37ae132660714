// Lowering of blocks, conditions and branches.
#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/Analysis/BranchProbabilityInfo.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/Module.h>

#include "sw/llvm/citation_type.h"
#include "sw/microcode/back/constants.h"
#include "sw/microcode/back/simplify.h"
#include "sw/microcode/back/tag_tests.h"
#include "sw/microcode/compile_error.h"
#include "sw/microcode/front/lowering.h"

namespace limp::microcode {
namespace {

constexpr double kGuess = 0.7;

double probability(const llvm::BranchProbabilityInfo& odds, const llvm::Instruction& exit,
                   unsigned successor) {
  return static_cast<double>(odds.getEdgeProbability(exit.getParent(), successor).getNumerator()) /
         llvm::BranchProbability::getDenominator();
}

bool probes(const llvm::BasicBlock& block, const llvm::Value* cell) {
  return llvm::any_of(block, [&](const llvm::Instruction& instruction) {
    for (const char* probe : {"dsi_head", "dsi_tail", "dsi_peek_head", "dsi_peek_tail"}) {
      const llvm::CallInst* call = as_call_of(&instruction, probe);
      if (call != nullptr && call->getArgOperand(0) == cell) return true;
    }
    return false;
  });
}

// LLVM's guesses about ints do not suit tags. A test that guards a probe, or checks for a numeral,
// is a type check and mostly passes. Any other asks for a few tags of many and mostly fails.
bool tag_test_mostly_holds(const llvm::BranchInst& branch, const TagFunction& function) {
  const llvm::Value* citation = function.tag_call->getArgOperand(0);
  const bool first_probes = probes(*branch.getSuccessor(0), citation);
  if (first_probes != probes(*branch.getSuccessor(1), citation)) return first_probes;
  const auto holding =
      llvm::count_if(function.by_tag, [](const llvm::ConstantInt* it) { return it->isOne(); });
  const bool for_numerals = function.by_tag[pkg::kTagNumeral]->isOne();
  if (holding == (for_numerals ? 1 : kTags - 1)) return for_numerals;
  return holding > kTags / 2;
}

// The chance of the first successor.
double branch_probability(const llvm::BranchProbabilityInfo& odds, const llvm::BranchInst& branch) {
  const double estimate = probability(odds, branch, 0);
  // Expectations, loops and cold calls give stronger odds than any guess.
  if (estimate > kGuess || estimate < 1 - kGuess) return estimate;
  if (as_call_of(branch.getCondition(), "dsi_numerals") != nullptr) return kGuess;
  const auto function = as_tag_function(branch.getCondition(), branch);
  if (!function) return estimate;
  return tag_test_mostly_holds(branch, *function) ? kGuess : 1 - kGuess;
}

bool is_test(const llvm::Value* value) {
  return llvm::isa<llvm::ICmpInst>(value) || as_call_of(value, "dsi_numerals") != nullptr;
}

SourcePosition position_of(const llvm::Function& function) {
  const llvm::DISubprogram* scope = function.getSubprogram();
  if (scope == nullptr) {
    return {function.getName().str(), function.getParent()->getSourceFileName(), 0};
  }
  return {scope->getName().str(), scope->getFilename().str(), static_cast<int>(scope->getLine())};
}

}  // namespace

Function Lowering::run() {
  builder_.set_position(position_of(source_));
  builder_.function().origin = builder_.position();
  declare_blocks();
  const llvm::DominatorTree dominators(source_);
  const llvm::LoopInfo loops(dominators);
  const llvm::BranchProbabilityInfo odds(source_, loops);
  for (const llvm::BasicBlock* block : llvm::ReversePostOrderTraversal<llvm::Function*>(&source_)) {
    builder_.continue_in(blocks_.at(block));
    for (const llvm::Instruction& instruction : *block) {
      locate(instruction);
      check_type(instruction.getType());
      for (const llvm::Value* input : instruction.operands()) {
        // An index may be a wide constant.
        if (!llvm::isa<llvm::GetElementPtrInst>(instruction)) check_type(input->getType());
      }
      if (instruction.isTerminator()) {
        lower_exit(instruction, odds);
      } else if (!llvm::isa<llvm::PHINode>(instruction)) {
        const Operand value = is_test(&instruction) ? truth_value(instruction) : lower(instruction);
        values_[&instruction] = value;
      }
    }
  }
  Function& function = builder_.function();
  simplify(function);
  legalize_constants(function);
  return std::move(function);
}

void Lowering::declare_blocks() {
  if (source_.arg_size() > pkg::kRegisters || source_.isVarArg()) {
    fail("a function can take at most " + std::to_string(pkg::kRegisters) +
         " arguments, and no variable number; pass some in a cell");
  }
  for (const llvm::BasicBlock& block : source_) {
    const int index = blocks_[&block] = builder_.add_block();
    for (const llvm::PHINode& phi : block.phis()) values_[&phi] = builder_.add_parameter(index);
  }
  for (const llvm::Argument& argument : source_.args()) {
    check_type(argument.getType());
    values_[&argument] = builder_.add_parameter(0);
  }
}

// The line that matters is the firmware's, not that of a wrapper in dsi.h.
void Lowering::locate(const llvm::Instruction& instruction) {
  current_ = &instruction;
  const llvm::DILocation* place = instruction.getDebugLoc().get();
  while (place != nullptr && is_dsi_header(place->getScope()) && place->getInlinedAt() != nullptr) {
    place = place->getInlinedAt();
  }
  if (place == nullptr || place->getLine() == 0) return;
  builder_.set_position({builder_.position().function, place->getFilename().str(),
                         static_cast<int>(place->getLine())});
}

void Lowering::check_type(const llvm::Type* type) const {
  if (type->isFPOrFPVectorTy()) fail("the PMU has no floating point; use int");
  if (type->isIntegerTy() && type->getIntegerBitWidth() > pkg::kPayloadBits) {
    fail("the PMU has no integers wider than 32 bits; use int or unsigned");
  }
  if (type->isVectorTy() || type->isAggregateType()) {
    fail("a value of several parts does not fit a register; use an int or a Citation");
  }
}

void Lowering::fail(const std::string& message) const {
  throw CompileError(builder_.position(), message);
}

Condition Lowering::condition(const llvm::Value* value) {
  if (const auto function = as_tag_function(value, *current_)) {
    TagSet tags;
    for (int tag = 0; tag < kTags; ++tag) tags[tag] = function->by_tag[tag]->isOne();
    if (const auto test = tag_test(operand(function->tag_call->getArgOperand(0)), tags)) {
      return *test;
    }
  }
  if (const auto* instruction = llvm::dyn_cast<llvm::Instruction>(value)) {
    if (instruction->getOpcode() == llvm::Instruction::Xor &&
        instruction->getOperand(1) == llvm::ConstantInt::getTrue(value->getContext())) {
      Condition opposite = condition(instruction->getOperand(0));
      opposite.negate = !opposite.negate;
      return opposite;
    }
    if (is_test(value) && can_recompute(*instruction, *current_)) return test_of(*instruction);
  }
  return {pkg::kTestEqual, operand(value), Operand::constant(0), 0, 0, true};
}

Condition Lowering::test_of(const llvm::Instruction& instruction) {
  if (const auto* compare = llvm::dyn_cast<llvm::ICmpInst>(&instruction)) {
    return comparison(*compare);
  }
  Condition test{pkg::kTestNumerals, operand(instruction.getOperand(0)),
                 operand(instruction.getOperand(1))};
  if (test.x.is_constant()) std::swap(test.x, test.y);
  return test;
}

Condition Lowering::comparison(const llvm::ICmpInst& compare) {
  const auto read = [&](unsigned side) {
    const llvm::Value* value = compare.getOperand(side);
    return compare.isSigned() ? signed_operand(value) : operand(value);
  };
  Condition test{pkg::kTestEqual, read(0), read(1)};
  llvm::CmpInst::Predicate predicate = compare.getPredicate();
  if (test.x.is_constant()) {
    std::swap(test.x, test.y);
    predicate = llvm::CmpInst::getSwappedPredicate(predicate);
  }
  if (compare.isEquality()) {
    if (is_citation(compare.getOperand(0)->getType())) test.test = pkg::kTestSame;
    test.negate = predicate == llvm::CmpInst::ICMP_NE;
    return test;
  }
  test.test = compare.isSigned() ? pkg::kTestLess : pkg::kTestBelow;
  test.negate = llvm::ICmpInst::isGE(predicate) || llvm::ICmpInst::isGT(predicate);
  if (llvm::ICmpInst::isLT(predicate) || llvm::ICmpInst::isGE(predicate)) return test;
  // x <= y is x < y + 1 or, where that is no constant, not y < x.
  if (test.y.is_constant() && test.y.number != (compare.isSigned() ? INT32_MAX : -1)) {
    test.y.number = static_cast<std::int32_t>(static_cast<std::uint32_t>(test.y.number) + 1);
  } else {
    std::swap(test.x, test.y);
    test.negate = !test.negate;
  }
  return test;
}

// A test's 0 or 1. Where only branches use it, it is dead and simplify() removes it.
Operand Lowering::truth_value(const llvm::Instruction& instruction) {
  const Condition test = condition(&instruction);
  if (!test.negate && (test.test == pkg::kTestLess || test.test == pkg::kTestBelow)) {
    return builder_.emit(test.test == pkg::kTestLess ? pkg::kOpLess : pkg::kOpBelow, test.x,
                         test.y);
  }
  return builder_.select(test, Operand::constant(1), Operand::constant(0));
}

Edge Lowering::edge(const llvm::BasicBlock* to, double probability) {
  Edge result{blocks_.at(to), {}, probability};
  for (const llvm::PHINode& phi : to->phis()) {
    result.arguments.push_back(operand(phi.getIncomingValueForBlock(current_->getParent())));
  }
  return result;
}

void Lowering::lower_exit(const llvm::Instruction& exit, const llvm::BranchProbabilityInfo& odds) {
  if (const auto* branch = llvm::dyn_cast<llvm::BranchInst>(&exit)) {
    if (branch->isUnconditional()) {
      const Edge only = edge(branch->getSuccessor(0), 1);
      builder_.finish(Exit::kJump).edges = {only};
      return;
    }
    const Edge first = edge(branch->getSuccessor(0), branch_probability(odds, *branch));
    const Edge second = edge(branch->getSuccessor(1), 1 - first.probability);
    builder_.branch(condition(branch->getCondition()), first, second);
  } else if (const auto* choice = llvm::dyn_cast<llvm::SwitchInst>(&exit)) {
    lower_switch(*choice, odds);
  } else if (llvm::isa<llvm::ReturnInst>(exit)) {
    const Operand result = exit.getNumOperands() == 0 ? Operand{} : operand(exit.getOperand(0));
    builder_.finish(Exit::kReturn).result = result;
  } else if (llvm::isa<llvm::UnreachableInst>(exit)) {
    builder_.finish(Exit::kUnreachable);
  } else {
    fail(std::string("the PMU has nothing like LLVM's ") + exit.getOpcodeName());
  }
}

void Lowering::lower_switch(const llvm::SwitchInst& choice,
                            const llvm::BranchProbabilityInfo& odds) {
  const auto way = [&](const auto& entry) {
    return edge(entry.getCaseSuccessor(), probability(odds, choice, entry.getSuccessorIndex()));
  };
  Switch lowered;
  lowered.otherwise = way(*choice.case_default());
  if (const auto function = as_tag_function(choice.getCondition(), choice)) {
    lowered.on_tag = true;
    lowered.subject = operand(function->tag_call->getArgOperand(0));
    for (int tag = 0; tag < kTags; ++tag) {
      const auto found = choice.findCaseValue(function->by_tag[tag]);
      if (found != choice.case_default()) lowered.cases[tag] = way(*found);
    }
  } else {
    lowered.subject = operand(choice.getCondition());
    for (const auto& entry : choice.cases()) {
      lowered.cases[operand(entry.getCaseValue()).number] = way(entry);
    }
  }
  builder_.switch_on(lowered);
}

}  // namespace limp::microcode
