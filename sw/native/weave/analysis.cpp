#include "sw/native/weave/analysis.h"

#include <llvm/IR/CFG.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Module.h>

#include "sw/llvm/citation_type.h"

namespace limp::weave {
namespace {

bool passes_value_on(const llvm::User* user) {
  return llvm::isa<llvm::PtrToIntInst, llvm::BitCastInst, llvm::PHINode, llvm::SelectInst,
                   llvm::FreezeInst>(user);
}

// Results are returned zero-extended. A bool that passes through a variable is widened and
// narrowed.
bool keeps_result(const llvm::CastInst& cast, const llvm::CallInst& call) {
  const llvm::DataLayout& layout = call.getModule()->getDataLayout();
  return (cast.isNoopCast(layout) || llvm::isa<llvm::ZExtInst, llvm::TruncInst>(cast)) &&
         layout.getTypeSizeInBits(cast.getType()) >= layout.getTypeSizeInBits(call.getType());
}

// The blocks at whose end or within which a value is used.
std::vector<llvm::BasicBlock*> using_blocks(llvm::Instruction& value) {
  std::vector<llvm::BasicBlock*> blocks;
  for (const llvm::Use& use : value.uses()) {
    auto* user = llvm::cast<llvm::Instruction>(use.getUser());
    auto* phi = llvm::dyn_cast<llvm::PHINode>(user);
    blocks.push_back(phi != nullptr ? phi->getIncomingBlock(use) : user->getParent());
  }
  return blocks;
}

}  // namespace

llvm::Function* firmware_callee(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
  return callee != nullptr && !callee->isDeclaration() ? callee : nullptr;
}

bool is_tail_call(const llvm::CallInst& call) {
  llvm::DenseSet<const llvm::Value*> copies{&call};
  llvm::DenseSet<const llvm::BasicBlock*> seen;
  const llvm::Instruction* next = call.getNextNode();
  for (;;) {
    const auto* cast = llvm::dyn_cast<llvm::CastInst>(next);
    const auto* jump = llvm::dyn_cast<llvm::BranchInst>(next);
    if (cast != nullptr) {
      if (copies.contains(cast->getOperand(0)) && keeps_result(*cast, call)) copies.insert(cast);
      next = cast->getNextNode();
    } else if (jump != nullptr && jump->isUnconditional()) {
      const llvm::BasicBlock* target = jump->getSuccessor(0);
      if (!seen.insert(target).second) return false;
      for (const llvm::PHINode& phi : target->phis()) {
        if (copies.contains(phi.getIncomingValueForBlock(jump->getParent()))) copies.insert(&phi);
      }
      next = target->getFirstNonPHI();
    } else {
      break;
    }
  }
  const auto* exit = llvm::dyn_cast<llvm::ReturnInst>(next);
  if (exit == nullptr) return llvm::isa<llvm::UnreachableInst>(next);
  const llvm::Value* returned = exit->getReturnValue();
  return returned == nullptr || copies.contains(returned) || llvm::isa<llvm::UndefValue>(returned);
}

llvm::DenseSet<const llvm::Value*> find_citations(const llvm::Function& function) {
  llvm::DenseSet<const llvm::Value*> citations;
  std::vector<const llvm::Value*> pending;
  for (const llvm::Instruction& value : llvm::instructions(function)) {
    if (is_citation(value.getType())) pending.push_back(&value);
  }
  while (!pending.empty()) {
    const llvm::Value* value = pending.back();
    pending.pop_back();
    if (!citations.insert(value).second) continue;
    llvm::copy_if(value->users(), std::back_inserter(pending), passes_value_on);
  }
  return citations;
}

LiveValues find_live_values(llvm::Function& function) {
  LiveValues live;
  for (llvm::Instruction& value : llvm::instructions(function)) {
    if (llvm::isa<llvm::AllocaInst>(value)) continue;
    std::vector<llvm::BasicBlock*> pending = using_blocks(value);
    while (!pending.empty()) {
      llvm::BasicBlock* block = pending.back();
      pending.pop_back();
      if (block == value.getParent()) continue;
      std::vector<llvm::Instruction*>& values = live[block];
      if (!values.empty() && values.back() == &value) continue;
      values.push_back(&value);
      llvm::append_range(pending, llvm::predecessors(block));
    }
  }
  return live;
}

}  // namespace limp::weave
