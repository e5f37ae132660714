#include "sw/native/weave/prepare.h"

#include <llvm/ADT/SetVector.h>
#include <llvm/Analysis/CFG.h>
#include <llvm/Demangle/Demangle.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

#include <stdexcept>
#include <string>

#include "sw/native/weave/analysis.h"
#include "sw/native/weave/promote.h"

namespace limp::weave {
namespace {

[[noreturn]] void refuse(const llvm::Function& function, const std::string& reason) {
  throw std::runtime_error(llvm::demangle(function.getName().str()) + " " + reason);
}

void check(const llvm::Instruction& instruction) {
  const llvm::Function& function = *instruction.getFunction();
  if (llvm::isa<llvm::AllocaInst>(instruction)) {
    refuse(function, "keeps a variable in memory; firmware has only registers and cells");
  }
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  if (call == nullptr) return;
  const llvm::Function* callee = call->getCalledFunction();
  if (callee == nullptr) refuse(function, "calls through a pointer");
  if (callee->isDeclaration() && !callee->isIntrinsic() && !callee->getName().starts_with("dsi_")) {
    refuse(function, "calls " + llvm::demangle(callee->getName().str()) + ", which is undefined");
  }
}

void insert_operation(const char* name, llvm::Instruction* before) {
  llvm::Module& module = *before->getModule();
  llvm::Type* nothing = llvm::Type::getVoidTy(module.getContext());
  llvm::CallInst::Create(module.getOrInsertFunction(name, nothing), "", before);
}

}  // namespace

std::vector<llvm::Function*> firmware_functions(llvm::Module& module) {
  llvm::Function* main = module.getFunction("dsi_main");
  if (main == nullptr || main->isDeclaration()) throw std::runtime_error("dsi_main is undefined");
  llvm::SetVector<llvm::Function*> functions;
  functions.insert(main);
  for (std::size_t next = 0; next < functions.size(); ++next) {
    promote_locals(*functions[next]);
    for (llvm::Instruction& instruction : llvm::instructions(*functions[next])) {
      check(instruction);
      for (llvm::Value* operand : instruction.operands()) {
        auto* used = llvm::dyn_cast<llvm::Function>(operand->stripPointerCasts());
        if (used != nullptr && !used->isDeclaration()) functions.insert(used);
      }
    }
  }
  return {functions.begin(), functions.end()};
}

void prepare(llvm::Function& function) {
  std::vector<llvm::CallInst*> tail_calls;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    if (firmware_callee(instruction) == nullptr) continue;
    auto& call = llvm::cast<llvm::CallInst>(instruction);
    if (is_tail_call(call)) {
      tail_calls.push_back(&call);
    } else {
      insert_operation("dsi_reserve_frame", &call);
    }
  }
  for (llvm::CallInst* call : tail_calls) llvm::changeToUnreachable(call->getNextNode());
  llvm::EliminateUnreachableBlocks(function);

  llvm::SmallVector<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>> back_edges;
  llvm::FindFunctionBackedges(function, back_edges);
  llvm::DenseSet<const llvm::BasicBlock*> counted{&function.getEntryBlock()};
  for (const auto& [from, to] : back_edges) counted.insert(to);
  for (llvm::BasicBlock& block : function) {
    if (counted.contains(&block)) insert_operation("dsi_step", block.getFirstNonPHI());
  }
}

}  // namespace limp::weave
