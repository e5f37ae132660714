// Lowering of arithmetic, the text store, calls and the DSI operations.
#include <llvm/ADT/MapVector.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/Demangle/Demangle.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/KnownBits.h>

#include <map>

#include "sw/llvm/citation_type.h"
#include "sw/microcode/front/lowering.h"
#include "sw/microcode/operations.h"

namespace limp::microcode {
namespace {

using Opcode = llvm::Instruction;

constexpr int kWordBits = pkg::kPayloadBits;
constexpr int kFieldWidthAt = 5;  // in OpBitField's b

constexpr const char* kNoMemory =
    "the PMU has no data memory, and this needs some: a local array, a variable whose address "
    "escapes, or a store through a pointer; use plain variables or cells";

// The DSI operations whose arguments are the op's a and b.
pkg::Op plain_dsi_op(llvm::StringRef name) {
  static const std::map<llvm::StringRef, pkg::Op> kOps = {
      {"dsi_checked_add", pkg::kOpCheckedAdd},
      {"dsi_checked_sub", pkg::kOpCheckedSub},
      {"dsi_checked_mul", pkg::kOpCheckedMul},
      {"dsi_checked_div", pkg::kOpCheckedDiv},
      {"dsi_checked_rem", pkg::kOpCheckedRem},
      {"dsi_head", pkg::kOpHead},
      {"dsi_tail", pkg::kOpTail},
      {"dsi_force", pkg::kOpForce},
      {"dsi_peek_head", pkg::kOpPeekHead},
      {"dsi_peek_tail", pkg::kOpPeekTail},
      {"dsi_peek", pkg::kOpPeek},
      {"dsi_sting_head", pkg::kOpStingHead},
      {"dsi_sting_tail", pkg::kOpStingTail},
      {"dsi_store_head", pkg::kOpStoreHead},
      {"dsi_store_tail", pkg::kOpStoreTail},
      {"dsi_coax", pkg::kOpCoax},
      {"dsi_detach", pkg::kOpDetach},
      {"dsi_spark", pkg::kOpSpark},
      {"dsi_wants_sparks", pkg::kOpWantsSparks},
      {"dsi_confirm", pkg::kOpConfirm},
      {"dsi_stop_guessing", pkg::kOpStopGuessing},
      {"dsi_poll", pkg::kOpPoll},
      {"dsi_end_poll", pkg::kOpEndPoll},
      {"dsi_get", pkg::kOpGet},
      {"dsi_put", pkg::kOpPut},
      {"dsi_tag", pkg::kOpTagOf}};
  const auto found = kOps.find(name);
  return found == kOps.end() ? pkg::kOpNone : found->second;
}

pkg::Op alu_op(unsigned opcode) {
  static const std::map<unsigned, pkg::Op> kOps = {{Opcode::Add, pkg::kOpAdd},
                                                   {Opcode::Sub, pkg::kOpSub},
                                                   {Opcode::Mul, pkg::kOpMul},
                                                   {Opcode::SDiv, pkg::kOpDiv},
                                                   {Opcode::SRem, pkg::kOpRem},
                                                   {Opcode::UDiv, pkg::kOpDivUnsigned},
                                                   {Opcode::URem, pkg::kOpRemUnsigned},
                                                   {Opcode::And, pkg::kOpAnd},
                                                   {Opcode::Or, pkg::kOpOr},
                                                   {Opcode::Xor, pkg::kOpXor},
                                                   {Opcode::Shl, pkg::kOpShiftLeft},
                                                   {Opcode::LShr, pkg::kOpShiftRight},
                                                   {Opcode::AShr, pkg::kOpShiftArithmetic}};
  return kOps.at(opcode);
}

int width_of(const llvm::Type* type) {
  return type->isIntegerTy() ? static_cast<int>(type->getIntegerBitWidth()) : kWordBits;
}

// The n of a constant 2^n with 0 < n < 31, or else 0.
int power_of_two(const Operand& operand) {
  const bool exact = operand.is_constant() && operand.number > 0 &&
                     llvm::isPowerOf2_32(static_cast<std::uint32_t>(operand.number));
  return exact ? static_cast<int>(llvm::Log2_32(operand.number)) : 0;
}

}  // namespace

Operand Lowering::operand(const llvm::Value* value) {
  if (const auto* constant = llvm::dyn_cast<llvm::Constant>(value)) {
    return Operand::constant(symbols_.evaluate(*constant, builder_.position()));
  }
  // LLVM shares one dsi_tag among all its uses. Only the paths that need the number should pay.
  const llvm::CallInst* tag = as_call_of(value, "dsi_tag");
  if (tag != nullptr && tag->getParent() != current_->getParent() &&
      can_recompute(*tag, *current_)) {
    return lower_call(*tag);
  }
  return values_.at(value);
}

Operand Lowering::signed_operand(const llvm::Value* value) {
  const Operand plain = operand(value);
  const int width = width_of(value->getType());
  if (width == kWordBits) return plain;
  if (plain.is_constant()) return Operand::constant(llvm::SignExtend32(plain.number, width));
  if ((llvm::isa<llvm::LoadInst>(value) && symbols_.text_is_ascii()) ||
      llvm::isKnownNonNegative(value, source_.getParent()->getDataLayout())) {
    return plain;
  }
  const Operand raised = builder_.emit(pkg::kOpShiftLeft, plain, kWordBits - width);
  return builder_.emit(pkg::kOpShiftArithmetic, raised, kWordBits - width);
}

Operand Lowering::truncated(const Operand& value, const llvm::Type* type) {
  const int width = width_of(type);
  if (width == kWordBits) return value;
  return builder_.emit(pkg::kOpBitField, value, width << kFieldWidthAt);
}

Operand Lowering::lower(const llvm::Instruction& instruction) {
  if (const auto* binary = llvm::dyn_cast<llvm::BinaryOperator>(&instruction)) {
    return lower_arithmetic(*binary);
  }
  if (const auto* cast = llvm::dyn_cast<llvm::CastInst>(&instruction)) return lower_cast(*cast);
  switch (instruction.getOpcode()) {
    case Opcode::Call:
      return lower_call(llvm::cast<llvm::CallInst>(instruction));
    case Opcode::GetElementPtr:
      return lower_address(llvm::cast<llvm::GetElementPtrInst>(instruction));
    case Opcode::Load:
      return lower_load(llvm::cast<llvm::LoadInst>(instruction));
    case Opcode::Freeze:
      return operand(instruction.getOperand(0));
    case Opcode::Select: {
      const Operand if_true = operand(instruction.getOperand(1));
      const Operand if_false = operand(instruction.getOperand(2));
      return builder_.select(condition(instruction.getOperand(0)), if_true, if_false);
    }
    case Opcode::Alloca:
      // It has no line of its own, so blame its earliest use.
      for (const llvm::User* user : instruction.users()) locate(*llvm::cast<Opcode>(user));
      fail(kNoMemory);
    case Opcode::Store:
      operand(instruction.getOperand(1));  // names the variable, if it is a global
      fail(kNoMemory);
    default:
      fail(std::string("the PMU has nothing like LLVM's ") + instruction.getOpcodeName());
  }
}

Operand Lowering::lower_arithmetic(const llvm::BinaryOperator& binary) {
  const pkg::Op op = alu_op(binary.getOpcode());
  const bool divides_signed = op == pkg::kOpDiv || op == pkg::kOpRem;
  const bool is_signed = divides_signed || op == pkg::kOpShiftArithmetic;
  const llvm::Value* left = binary.getOperand(0);
  const llvm::Value* right = binary.getOperand(1);
  if (binary.isCommutative() && llvm::isa<llvm::Constant>(left)) std::swap(left, right);
  const Operand a = is_signed ? signed_operand(left) : operand(left);
  const Operand b = divides_signed ? signed_operand(right) : operand(right);
  const int power = power_of_two(b);

  if (op == pkg::kOpAnd && b.is_constant() && b.number > 0 && llvm::isMask_32(b.number)) {
    return lower_mask(left, llvm::countr_one(static_cast<std::uint32_t>(b.number)));
  }
  if (power != 0 && op == pkg::kOpRemUnsigned) return lower_mask(left, power);
  if (power != 0 && op == pkg::kOpDivUnsigned) return builder_.emit(pkg::kOpShiftRight, a, power);
  if (binary.isBitwiseLogicOp()) return builder_.emit(op, a, b);
  if (power != 0 && divides_signed) {
    return truncated(divide_by_power(a, power, op == pkg::kOpRem), binary.getType());
  }
  return truncated(op == pkg::kOpMul ? multiply(a, b) : builder_.emit(op, a, b), binary.getType());
}

// The low bits of a value, taking in the right shift that made it.
Operand Lowering::lower_mask(const llvm::Value* value, unsigned bits) {
  unsigned from = 0;
  const auto* shift = llvm::dyn_cast<llvm::BinaryOperator>(value);
  if (shift != nullptr && shift->isShift() && shift->getOpcode() != Opcode::Shl) {
    const auto* count = llvm::dyn_cast<llvm::ConstantInt>(shift->getOperand(1));
    if (count != nullptr && count->getZExtValue() + bits <= count->getBitWidth() &&
        can_recompute(*shift, *current_)) {
      from = count->getZExtValue();
      value = shift->getOperand(0);
    }
  }
  return builder_.emit(pkg::kOpBitField, operand(value),
                       static_cast<std::int32_t>(bits << kFieldWidthAt | from));
}

Operand Lowering::multiply(const Operand& value, const Operand& factor) {
  const int power = power_of_two(factor);
  return power != 0 ? builder_.emit(pkg::kOpShiftLeft, value, power)
                    : builder_.emit(pkg::kOpMul, value, factor);
}

// A shift rounds down, so a negative dividend is first raised by the divisor less one.
Operand Lowering::divide_by_power(const Operand& value, int power, bool remainder) {
  const Operand sign = builder_.emit(pkg::kOpShiftArithmetic, value, kWordBits - 1);
  const Operand bias = builder_.emit(pkg::kOpShiftRight, sign, kWordBits - power);
  const Operand biased = builder_.emit(pkg::kOpAdd, value, bias);
  if (!remainder) return builder_.emit(pkg::kOpShiftArithmetic, biased, power);
  return builder_.emit(pkg::kOpSub, builder_.emit(pkg::kOpBitField, biased, power << kFieldWidthAt),
                       bias);
}

Operand Lowering::lower_cast(const llvm::CastInst& cast) {
  const llvm::Value* value = cast.getOperand(0);
  if (cast.getOpcode() == Opcode::SExt) return truncated(signed_operand(value), cast.getType());
  const int width = width_of(cast.getType());
  if (width >= width_of(value->getType()) || is_boolean(value)) return operand(value);
  const llvm::KnownBits known = llvm::computeKnownBits(value, cast.getModule()->getDataLayout());
  if (static_cast<int>(known.countMaxActiveBits()) <= width) return operand(value);
  return lower_mask(value, width);
}

Operand Lowering::lower_address(const llvm::GetElementPtrInst& address) {
  llvm::MapVector<llvm::Value*, llvm::APInt> indices;
  llvm::APInt offset(kWordBits, 0);
  address.collectOffset(address.getModule()->getDataLayout(), kWordBits, indices, offset);
  Operand sum = operand(address.getPointerOperand());
  const auto add = [&](const Operand& term) {
    sums_[&address] = {sum, term};
    sum = builder_.emit(pkg::kOpAdd, sum, term);
  };
  const auto displacement = static_cast<std::int32_t>(offset.getSExtValue());
  if (sum.is_constant()) {
    sum.number += displacement;
  } else if (displacement != 0) {
    add(Operand::constant(displacement));
  }
  for (const auto& [index, scale] : indices) {
    const Operand count = signed_operand(index);
    const auto stride = static_cast<std::int32_t>(scale.getSExtValue());
    add(stride == 1 ? count : multiply(count, Operand::constant(stride)));
  }
  return sum;
}

Operand Lowering::lower_load(const llvm::LoadInst& load) {
  const llvm::Value* pointer = load.getPointerOperand();
  const Operand address = operand(pointer);
  if (is_citation(load.getType())) fail(kNoMemory);
  const auto sum = sums_.find(pointer);
  const bool adds = sum != sums_.end() && can_recompute(*llvm::cast<Opcode>(pointer), load);
  Operand value = adds ? builder_.emit(pkg::kOpText, sum->second.first, sum->second.second)
                       : builder_.emit(pkg::kOpText, address, 0);
  for (int byte = 1; 8 * byte < width_of(load.getType()); ++byte) {
    const Operand part = builder_.emit(pkg::kOpText, address, byte);
    value = builder_.emit(pkg::kOpOr, value, builder_.emit(pkg::kOpShiftLeft, part, 8 * byte));
  }
  return value;
}

Operand Lowering::lower_call(const llvm::CallInst& call) {
  llvm::Function* callee = call.getCalledFunction();
  if (call.isInlineAsm()) fail("the PMU has no assembly language; use the operations of dsi.h");
  if (callee == nullptr) fail("the PMU has no indirect calls; use a switch");
  if (llvm::isa<llvm::MemIntrinsic>(call)) fail(kNoMemory);
  if (const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&call)) {
    if (intrinsic->isAssumeLikeIntrinsic() && call.getType()->isVoidTy()) return {};
    fail("the PMU has nothing like " + callee->getName().str());
  }
  if (callee->isDeclaration() && callee->getName() != "dsi_enter") {
    return lower_dsi(call, callee->getName());
  }
  Call lowered{symbols_.function_index(*callee), {}};
  for (const llvm::Value* argument : call.args()) lowered.arguments.push_back(operand(argument));
  return builder_.call(lowered);
}

Operand Lowering::lower_dsi(const llvm::CallInst& call, llvm::StringRef name) {
  const auto argument = [&](unsigned index) {
    return index < call.arg_size() ? operand(call.getArgOperand(index)) : Operand{};
  };
  if (name == "dsi_immediate" || name == "dsi_retag") return lower_retag(call);
  if (name == "dsi_payload") {
    const Operand citation = argument(0);
    return citation.is_constant() ? Operand::constant(citation.number) : citation;
  }
  if (name == "dsi_cons") {
    const Operand tag = argument(0);
    if (!tag.is_constant()) fail("the tag of a cons must be a constant; use retag to change it");
    if (tag.number < pkg::kTagFirstData || tag.number >= kTags) {
      fail("the tag of a cons must be one that cites a cell, not " + std::to_string(tag.number));
    }
    return builder_.emit({pkg::kOpCons, argument(1), argument(2), {}, tag.number});
  }
  if (name == "dsi_suspend_head" || name == "dsi_suspend_tail" || name == "dsi_attach") {
    auto* run = llvm::dyn_cast<llvm::Function>(call.getArgOperand(1));
    if (run == nullptr) fail("a suspension must name its function; suspend in each branch");
    if (run->isDeclaration())
      fail("no source file defines " + llvm::demangle(run->getName().str()));
    pkg::Op op = name == "dsi_suspend_head" ? pkg::kOpSuspendHead : pkg::kOpSuspendTail;
    if (name == "dsi_attach") op = pkg::kOpAttach;
    return builder_.emit(
        {op, argument(2), argument(3), argument(0), 0, symbols_.function_index(*run)});
  }
  // The new content goes in the operand on the field's own side.
  if (name == "dsi_replace_head") {
    return builder_.emit({pkg::kOpReplaceHead, argument(2), argument(1), argument(0)});
  }
  if (name == "dsi_replace_tail") {
    return builder_.emit({pkg::kOpReplaceTail, argument(1), argument(2), argument(0)});
  }
  const pkg::Op op = plain_dsi_op(name);
  if (op == pkg::kOpNone) fail("no source file defines " + llvm::demangle(name.str()));
  const Operation operation{op, argument(0), argument(1)};
  if (op == pkg::kOpTagOf && operation.a.is_constant()) return Operand::constant(operation.a.tag);
  return builder_.emit(operation);
}

Operand Lowering::lower_retag(const llvm::CallInst& call) {
  const Operand tag = operand(call.getArgOperand(0));
  const Operand payload = operand(call.getArgOperand(1));
  if (tag.is_constant() && (tag.number < 0 || tag.number >= kTags)) {
    fail("there is no tag " + std::to_string(tag.number));
  }
  if (tag.is_constant() && payload.is_constant()) {
    return Operand::constant(payload.number, tag.number);
  }
  if (tag == Operand::constant(pkg::kTagNumeral) && is_tagged_numeral(call.getArgOperand(1))) {
    return payload;
  }
  return builder_.emit(pkg::kOpRetag, payload, tag);
}

}  // namespace limp::microcode
