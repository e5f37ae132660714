#include "sw/native/weave/promote.h"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/Cloning.h>

#include <algorithm>
#include <vector>

#include "sw/llvm/passes.h"
#include "sw/native/weave/analysis.h"

namespace limp::weave {
namespace {

// A local variable or a function has no address once woven, and a result is one word.
bool must_inline(const llvm::CallInst& call) {
  return call.getType()->isAggregateType() || llvm::any_of(call.args(), [](const llvm::Use& use) {
           return llvm::isa<llvm::AllocaInst, llvm::Function>(llvm::getUnderlyingObject(use));
         });
}

// Whether memory just before an instruction is as it was at the start of its block.
bool follows_no_write(llvm::Instruction* instruction) {
  return std::none_of(instruction->getParent()->begin(), instruction->getIterator(),
                      [](const llvm::Instruction& other) { return other.mayWriteToMemory(); });
}

// Loads from each place that `address` may choose, and chooses among the values. A phi's own
// phis wait for the next round, since they may form a loop.
llvm::Value* load_choices(llvm::Value* address, llvm::Type* type, llvm::Instruction* before) {
  if (auto* select = llvm::dyn_cast<llvm::SelectInst>(address)) {
    llvm::Value* if_true = load_choices(select->getTrueValue(), type, before);
    llvm::Value* if_false = load_choices(select->getFalseValue(), type, before);
    return llvm::SelectInst::Create(select->getCondition(), if_true, if_false, "", before);
  }
  auto* phi = llvm::dyn_cast<llvm::PHINode>(address);
  if (phi == nullptr || phi->getParent() != before->getParent() || !follows_no_write(before)) {
    return new llvm::LoadInst(type, address, "", before);
  }
  auto* values = llvm::PHINode::Create(type, phi->getNumIncomingValues(), "", phi);
  llvm::DenseMap<llvm::BasicBlock*, llvm::Value*> loads;  // a switch may come here twice
  for (llvm::BasicBlock* from : phi->blocks()) {
    llvm::Value*& load = loads[from];
    if (load == nullptr) {
      load =
          new llvm::LoadInst(type, phi->getIncomingValueForBlock(from), "", from->getTerminator());
    }
    values->addIncoming(load, from);
  }
  return values;
}

// `a ? b : c` on citations chooses between addresses, and SROA undoes only the simplest cases.
void split_chosen_loads(llvm::Function& function) {
  for (llvm::Instruction& instruction : llvm::make_early_inc_range(llvm::instructions(function))) {
    auto* load = llvm::dyn_cast<llvm::LoadInst>(&instruction);
    if (load == nullptr || !llvm::isa<llvm::SelectInst, llvm::PHINode>(load->getPointerOperand()))
      continue;
    llvm::SmallVector<const llvm::Value*> places;
    llvm::getUnderlyingObjects(load->getPointerOperand(), places, nullptr, /*MaxLookup=*/0);
    const auto is_local = [](const llvm::Value* place) {
      return llvm::isa<llvm::AllocaInst>(place);
    };
    if (!llvm::all_of(places, is_local)) continue;
    load->replaceAllUsesWith(load_choices(load->getPointerOperand(), load->getType(), load));
    load->eraseFromParent();
  }
}

void tidy(llvm::Function& function) {
  split_chosen_loads(function);
  run_passes(function, "dce,sroa<preserve-cfg>,lower-expect,early-cse,simplifycfg");
}

}  // namespace

void promote_locals(llvm::Function& function) {
  // Recursion that passes a local's address would go on for ever; the caller reports what is left.
  constexpr int kRounds = 12;
  for (int round = 0; round < kRounds; ++round) {
    tidy(function);
    std::vector<llvm::CallInst*> calls;
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      const llvm::Function* callee = firmware_callee(instruction);
      auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      if (callee != nullptr && callee != &function && must_inline(*call)) calls.push_back(call);
    }
    if (calls.empty() && !llvm::isa<llvm::AllocaInst>(function.front().front())) return;
    for (llvm::CallInst* call : calls) {
      llvm::InlineFunctionInfo info;
      llvm::InlineFunction(*call, info, /*MergeAttributes=*/false, nullptr,
                           /*InsertLifetime=*/false);
    }
  }
}

}  // namespace limp::weave
