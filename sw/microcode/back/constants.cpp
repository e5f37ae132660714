#include "sw/microcode/back/constants.h"

#include <utility>
#include <vector>

#include "sw/microcode/operations.h"

namespace limp::microcode {
namespace {

// Stands for a suspension's entry, which is not known until layout and so equals no constant.
constexpr std::int32_t kSomeEntry = 1 << 16;

bool fits_immediate(std::int32_t number) { return number == static_cast<std::int16_t>(number); }

// A register, or a constant that has a source of its own.
std::optional<pkg::Source> free_source(const Operand& operand) {
  if (operand.is_variable()) return static_cast<pkg::Source>(operand.number % pkg::kRegisters);
  if (operand.number != 0) return std::nullopt;
  if (operand.tag == pkg::kTagNumeral) return pkg::kSrcZero;
  if (operand.tag == pkg::kTagNil) return pkg::kSrcNil;
  if (operand.tag == pkg::kTagUnset) return pkg::kSrcUnset;
  return std::nullopt;
}

// Rewrites one block, putting what each instruction needs in front of it.
class Legalizer {
 public:
  explicit Legalizer(Function& function) : function_(function) {}

  void rewrite(Block& block) {
    const auto narrow = [this](Operand& operand) {
      if (operand.is_constant() && !fits_immediate(operand.number)) load(operand);
    };
    pkg::Microword scratch;
    for (Instruction& instruction : block.instructions) {
      origin_ = instruction.origin;
      for_each_input(instruction, narrow);
      Operation& operation = instruction.operation;
      for (Operand* operand : {&operation.cell, &operation.a, &operation.b}) {
        if (!free_source(*operand) && !ConstantField().encode(operation, scratch)) load(*operand);
      }
      code_.push_back(instruction);
    }
    origin_ = block.exit.origin;
    for_each_exit_input(block.exit, narrow);
    for (Edge& edge : block.exit.edges) {
      for (Operand& argument : edge.arguments) narrow(argument);
    }
    Condition& condition = block.exit.condition;
    if (condition.x.is_constant()) load(condition.x);
    if (block.exit.kind == Exit::kEnter && block.exit.result.is_constant()) load(block.exit.result);
    if (block.exit.kind == Exit::kBranch && !encode_condition(condition, scratch)) {
      load(condition.y);
    }
    block.instructions = std::exchange(code_, {});
  }

 private:
  Operand emit(const Operation& operation) {
    code_.push_back({function_.variables, operation, {}, origin_});
    return Operand::variable(function_.variables++);
  }

  void load(Operand& operand) {
    const Operand wanted = operand;
    if (fits_immediate(wanted.number)) {
      operand = emit({pkg::kOpCopy, wanted});
      return;
    }
    operand = Operand::constant(static_cast<std::int16_t>(wanted.number));
    if (operand.number != 0) operand = emit({pkg::kOpCopy, operand});
    operand = emit({pkg::kOpUpper, operand, Operand::constant(wanted.number >> 16)});
    if (wanted.tag != pkg::kTagNumeral) {
      operand = emit({pkg::kOpRetag, operand, Operand::constant(wanted.tag)});
    }
  }

  Function& function_;
  std::vector<Instruction> code_;
  SourcePosition origin_;
};

}  // namespace

std::optional<pkg::Source> ConstantField::source(const Operand& operand, bool payload_only) {
  if (const auto free = free_source(operand)) return free;
  if (immediate_.value_or(operand.number) != operand.number) return std::nullopt;
  const bool is_number = payload_only || operand.tag == pkg::kTagNumeral;
  if (!is_number) {
    if (tag_.value_or(operand.tag) != operand.tag) return std::nullopt;
    tag_ = operand.tag;
  }
  immediate_ = operand.number;
  return is_number ? pkg::kSrcNumber : pkg::kSrcConstant;
}

bool ConstantField::encode(const Operation& operation, pkg::Microword& word) {
  if (operation.op == pkg::kOpCons) tag_ = operation.tag;
  const bool has_entry = operation.function != kAbsent;
  if (has_entry) immediate_ = kSomeEntry;
  const auto a = has_entry && operation.op == pkg::kOpCopy
                     ? pkg::kSrcNumber
                     : source(operation.a, reads_payloads_only(operation.op));
  const auto b = source(operation.b, reads_payloads_only(operation.op));
  const auto cell = source(operation.cell);
  if (!a || !b || !cell) return false;
  word.op = operation.op;
  word.a = *a;
  word.b = *b;
  if (names_cell(operation.op)) word.move0.source = *cell;
  return true;
}

void ConstantField::store(pkg::Microword& word) const {
  word.tag = tag_.value_or(0);
  word.immediate = static_cast<std::uint16_t>(immediate_.value_or(0));
}

bool encode_condition(const Condition& condition, pkg::Microword& word) {
  if (reads_x(condition.test) && !condition.x.is_variable()) return false;
  word.test = condition.test;
  word.negate = condition.negate;
  word.x = condition.x.number;
  word.low = condition.low;
  word.high = condition.high;
  if (const auto free = free_source(condition.y)) {
    word.y = *free;
    return true;
  }
  const auto bits = static_cast<std::uint16_t>(condition.y.number);
  word.y = pkg::kSrcConstant;
  word.low = bits & 0xFFU;
  word.high = bits >> 8U;
  return condition.y.tag == pkg::kTagNumeral;
}

void legalize_constants(Function& function) {
  Legalizer legalizer(function);
  for (Block& block : function.blocks) legalizer.rewrite(block);
}

}  // namespace limp::microcode
