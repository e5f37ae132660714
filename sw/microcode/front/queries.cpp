#include "sw/microcode/front/queries.h"

#include <llvm/Analysis/ConstantFolding.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>

#include <set>

#include "sw/llvm/citation_type.h"
#include "sw/microcode/ir.h"

namespace limp::microcode {
namespace {

using Values = std::vector<const llvm::Value*>;
using Blocks = std::set<const llvm::BasicBlock*>;

constexpr int kTagFunctionDepth = 4;

// Whether `holds` is true of a value and of all that it adds to the list in turn.
template <typename Holds>
bool holds_throughout(const llvm::Value* start, Holds holds) {
  std::set<const llvm::Value*> seen;
  Values pending = {start};
  while (!pending.empty()) {
    const llvm::Value* value = pending.back();
    pending.pop_back();
    if (!seen.insert(value).second) continue;
    if (const auto* phi = llvm::dyn_cast<llvm::PHINode>(value)) {
      pending.insert(pending.end(), phi->value_op_begin(), phi->value_op_end());
    } else if (const auto* select = llvm::dyn_cast<llvm::SelectInst>(value)) {
      pending.insert(pending.end(), {select->getTrueValue(), select->getFalseValue()});
    } else if (!holds(value, pending)) {
      return false;
    }
  }
  return true;
}

bool add_actual_arguments(const llvm::Argument& formal, Values& pending) {
  for (const llvm::User* user : formal.getParent()->users()) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(user);
    if (call == nullptr || call->getCalledFunction() != formal.getParent()) return false;
    pending.push_back(call->getArgOperand(formal.getArgNo()));
  }
  return true;
}

bool add_results(const llvm::Function* callee, Values& pending) {
  if (callee == nullptr || callee->getName() == "dsi_payload") return false;
  for (const llvm::BasicBlock& block : *callee) {
    if (const auto* exit = llvm::dyn_cast<llvm::ReturnInst>(block.getTerminator())) {
      pending.push_back(exit->getReturnValue());
    }
  }
  return true;
}

// The blocks reached by way of `neighbours` from `start`, without entering `barrier`.
template <typename Neighbours>
Blocks reached(const llvm::BasicBlock* start, const llvm::BasicBlock* barrier,
               Neighbours neighbours) {
  Blocks seen;
  std::vector<const llvm::BasicBlock*> pending = {start};
  while (!pending.empty()) {
    const llvm::BasicBlock* block = pending.back();
    pending.pop_back();
    for (const llvm::BasicBlock* other : neighbours(block)) {
      if (other != barrier && seen.insert(other).second) pending.push_back(other);
    }
  }
  return seen;
}

Blocks blocks_before(const llvm::BasicBlock* start, const llvm::BasicBlock* barrier) {
  return reached(start, barrier, [](const auto* block) { return llvm::predecessors(block); });
}

Blocks blocks_after(const llvm::BasicBlock* start, const llvm::BasicBlock* barrier) {
  return reached(start, barrier, [](const auto* block) { return llvm::successors(block); });
}

// A call, or a probe that may wait for a suspension.
bool may_take_long(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  if (call == nullptr) return false;
  const llvm::Function* callee = call->getCalledFunction();
  return callee == nullptr || !callee->isDeclaration() || callee->getName() == "dsi_head" ||
         callee->getName() == "dsi_tail" || callee->getName() == "dsi_force";
}

bool follows_shortly(const llvm::Instruction& first, const llvm::Instruction& last) {
  const llvm::BasicBlock* top = first.getParent();
  const llvm::BasicBlock* bottom = last.getParent();
  if (top == bottom) return std::none_of(first.getIterator(), last.getIterator(), may_take_long);
  for (const llvm::BasicBlock* block : blocks_before(bottom, top)) {
    if (llvm::any_of(*block, may_take_long) || blocks_before(block, top).count(block) != 0) {
      return false;
    }
  }
  return std::none_of(first.getIterator(), top->end(), may_take_long) &&
         std::none_of(bottom->begin(), last.getIterator(), may_take_long);
}

bool is_live_at(const llvm::Value* value, const llvm::Instruction& place) {
  if (llvm::isa<llvm::Constant>(value)) return true;
  const auto* definition = llvm::dyn_cast<llvm::Instruction>(value);
  const Blocks later =
      blocks_after(place.getParent(), definition != nullptr ? definition->getParent() : nullptr);
  return llvm::any_of(value->uses(), [&](const llvm::Use& use) {
    const auto* user = llvm::cast<llvm::Instruction>(use.getUser());
    if (const auto* phi = llvm::dyn_cast<llvm::PHINode>(user)) {
      user = phi->getIncomingBlock(use)->getTerminator();
    }
    return later.count(user->getParent()) != 0 ||
           (user->getParent() == place.getParent() && !user->comesBefore(&place));
  });
}

// The value when the one dsi_tag that it depends on gives `tag`, or null.
llvm::Constant* fold_for_tag(const llvm::Value* value, int tag, const llvm::CallInst*& tag_call,
                             int depth) {
  if (const auto* integer = llvm::dyn_cast<llvm::ConstantInt>(value)) {
    return llvm::ConstantInt::get(value->getType(), integer->getValue());
  }
  if (const auto* call = as_call_of(value, "dsi_tag")) {
    if (tag_call != nullptr && tag_call != call) return nullptr;
    tag_call = call;
    return llvm::ConstantInt::get(value->getType(), tag);
  }
  if (depth == 0 || !llvm::isa<llvm::BinaryOperator, llvm::ICmpInst, llvm::CastInst>(value)) {
    return nullptr;
  }
  const auto* instruction = llvm::cast<llvm::Instruction>(value);
  llvm::Constant* left = fold_for_tag(instruction->getOperand(0), tag, tag_call, depth - 1);
  if (left == nullptr) return nullptr;
  const llvm::DataLayout& layout = instruction->getModule()->getDataLayout();
  if (instruction->isCast()) {
    return llvm::ConstantFoldCastOperand(instruction->getOpcode(), left, value->getType(), layout);
  }
  llvm::Constant* right = fold_for_tag(instruction->getOperand(1), tag, tag_call, depth - 1);
  if (right == nullptr) return nullptr;
  if (const auto* compare = llvm::dyn_cast<llvm::ICmpInst>(value)) {
    return llvm::ConstantFoldCompareInstOperands(compare->getPredicate(), left, right, layout);
  }
  return llvm::ConstantFoldBinaryOpOperands(instruction->getOpcode(), left, right, layout);
}

}  // namespace

const llvm::CallInst* as_call_of(const llvm::Value* value, llvm::StringRef name) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(value);
  const llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
  return callee != nullptr && callee->getName() == name ? call : nullptr;
}

bool is_dsi_header(const llvm::DIScope* scope) {
  return scope != nullptr && scope->getFilename().ends_with("firmware/dsi.h");
}

bool is_tagged_numeral(const llvm::Value* value) {
  return holds_throughout(value, [](const llvm::Value* source, Values& pending) {
    if (is_citation(source->getType())) return false;
    if (const auto* formal = llvm::dyn_cast<llvm::Argument>(source)) {
      return add_actual_arguments(*formal, pending);
    }
    if (const auto* call = llvm::dyn_cast<llvm::CallInst>(source)) {
      return add_results(call->getCalledFunction(), pending);
    }
    // These may leave their operand in its register. All else is a constant or an ALU's result.
    if (llvm::isa<llvm::CastInst, llvm::FreezeInst, llvm::GetElementPtrInst>(source)) {
      pending.push_back(llvm::cast<llvm::Instruction>(source)->getOperand(0));
    }
    return true;
  });
}

bool is_boolean(const llvm::Value* value) {
  return holds_throughout(value, [](const llvm::Value* source, Values& /*pending*/) {
    if (const auto* integer = llvm::dyn_cast<llvm::ConstantInt>(source)) {
      return integer->getValue().ule(1);
    }
    const auto* widened = llvm::dyn_cast<llvm::ZExtInst>(source);
    return llvm::isa<llvm::UndefValue>(source) ||
           (widened != nullptr && widened->getSrcTy()->isIntegerTy(1));
  });
}

bool can_recompute(const llvm::Instruction& definition, const llvm::Instruction& use) {
  const auto stays_anyway = [&](const llvm::Value* operand) {
    const auto* payload = as_call_of(operand, "dsi_payload");
    return is_live_at(operand, use) ||
           (payload != nullptr && is_live_at(payload->getArgOperand(0), use));
  };
  return follows_shortly(definition, use) || llvm::all_of(definition.operands(), stays_anyway);
}

std::optional<TagFunction> as_tag_function(const llvm::Value* value, const llvm::Instruction& use) {
  TagFunction function{nullptr, {}};
  for (int tag = 0; tag < kTags; ++tag) {
    auto* result = llvm::dyn_cast_or_null<llvm::ConstantInt>(
        fold_for_tag(value, tag, function.tag_call, kTagFunctionDepth));
    if (result == nullptr || function.tag_call == nullptr) return std::nullopt;
    function.by_tag.push_back(result);
  }
  if (!can_recompute(*function.tag_call, use)) return std::nullopt;
  return function;
}

}  // namespace limp::microcode
