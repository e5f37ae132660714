// The compiler's own form of a program: SSA, with the PMU's operations and tests. Blocks take
// parameters in place of phi nodes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sw/microcode/image.h"

namespace limp::microcode {

constexpr int kAbsent = -1;
constexpr int kTags = 1 << pkg::kTagBits;

// A variable is an SSA value until registers are allocated, and a register afterwards.
struct Operand {
  enum Kind { kNone, kVariable, kConstant };

  Kind kind = kNone;
  std::int32_t number = 0;  // which variable, or the constant's payload
  int tag = pkg::kTagNumeral;

  static Operand variable(int index) { return {kVariable, index}; }
  static Operand constant(std::int32_t payload, int tag = pkg::kTagNumeral) {
    return {kConstant, payload, tag};
  }

  bool is_variable() const { return kind == kVariable; }
  bool is_constant() const { return kind == kConstant; }
  bool operator==(const Operand& other) const {
    return kind == other.kind && number == other.number && tag == other.tag;
  }
  bool operator!=(const Operand& other) const { return !(*this == other); }
};

struct Operation {
  pkg::Op op = pkg::kOpNone;
  Operand a{};
  Operand b{};
  Operand cell{};          // where a suspension or a replacement goes
  int tag = 0;             // of a cons
  int function = kAbsent;  // what a suspension runs; a copy with one gives its entry
};

struct Condition {
  pkg::Test test = pkg::kTestNone;
  Operand x{};
  Operand y{};
  int low = 0;
  int high = 0;
  bool negate = false;
};

struct Call {
  int function = kAbsent;
  std::vector<Operand> arguments;
};

// An operation, or a call. Every call has a dest, since a return always writes a register.
struct Instruction {
  int dest = kAbsent;
  Operation operation;
  Call call;
  SourcePosition origin;

  bool is_call() const { return call.function != kAbsent; }
};

struct Edge {
  int block = kAbsent;
  std::vector<Operand> arguments{};
  double probability = 1;

  bool same_as(const Edge& other) const {
    return block == other.block && arguments == other.arguments;
  }
};

struct Exit {
  // kEnter is a tail call of the address in `result`, with two arguments.
  enum Kind { kUnreachable, kJump, kBranch, kReturn, kTailCall, kEnter };

  Kind kind = kUnreachable;
  Condition condition;
  // A branch takes edges[0] if its condition fails, or else edges[1] or a table's later entry.
  std::vector<Edge> edges;
  Operand result;
  Call call;
  SourcePosition origin;
};

struct Block {
  std::vector<int> parameters;
  std::vector<Instruction> instructions;
  Exit exit;

  bool is_bare() const { return parameters.empty() && instructions.empty(); }
};

struct Function {
  SourcePosition origin;
  std::vector<Block> blocks;  // the first is the entry: it has the function's parameters
  int variables = 0;
  std::string exported{};  // its name in Image::exports, if it has one
  // Of a function that is in the control store already. It has a block, for its parameters alone.
  int address = kAbsent;
};

// (a, b, address) calls the address on a and b. The PMU's indirect call is a call of this.
inline Function indirect_call(const SourcePosition& origin) {
  Function function{origin, {{{0, 1, 2}, {}, {}}}, 3};
  Exit& exit = function.blocks[0].exit;
  exit.kind = Exit::kEnter;
  exit.call.arguments = {Operand::variable(0), Operand::variable(1)};
  exit.result = Operand::variable(2);
  exit.origin = origin;
  return function;
}

struct Program {
  std::vector<Function> functions;
  std::vector<unsigned char> text;
  // Where its words go. A program at 0 is a firmware, and its first function is dsi_main.
  int first_address = 0;
};

// These call `visit` on each operand, const or not.
template <typename SomeInstruction, typename Visit>
void for_each_input(SomeInstruction& instruction, Visit visit) {
  visit(instruction.operation.a);
  visit(instruction.operation.b);
  visit(instruction.operation.cell);
  for (auto& argument : instruction.call.arguments) visit(argument);
}

// Leaves out the arguments of edges.
template <typename SomeExit, typename Visit>
void for_each_exit_input(SomeExit& exit, Visit visit) {
  visit(exit.condition.x);
  visit(exit.condition.y);
  visit(exit.result);
  for (auto& argument : exit.call.arguments) visit(argument);
}

}  // namespace limp::microcode
