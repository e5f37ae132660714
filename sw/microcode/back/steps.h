// The whole program as one graph of single steps on registers. Jumps and tail calls are mere
// edges here, so a microword can span them.
#pragma once

#include <bitset>
#include <map>
#include <string>
#include <vector>

#include "sw/microcode/back/allocate.h"
#include "sw/microcode/ir.h"

namespace limp::microcode {

using RegisterSet = std::bitset<pkg::kRegisters>;

struct Move {
  int dest = kAbsent;
  Operand source;
};

struct Step {
  // kEnter goes to the address in condition.x, and kExternal stands for the word at `address`.
  enum Kind { kMoves, kOperation, kTest, kCall, kReturn, kEnter, kExternal };

  Kind kind = kMoves;
  std::vector<Move> moves;  // none, one, or a swap
  Operation operation;      // a return's result is `a`
  Condition condition;
  int dest = kAbsent;  // of an operation or a call
  int next = kAbsent;  // the likelier way of a test, or the way into a callee
  // Where a test goes if it holds, or where a call returns.
  std::vector<int> targets;
  int address = kAbsent;
  RegisterSet arguments;  // of those last two kinds
  int function = 0;
  SourcePosition origin;
  RegisterSet live;  // on entry
};

struct StepGraph {
  std::vector<Step> steps;
  std::vector<int> entries;            // for each function, its first step as a process of its own
  std::map<std::string, int> exports;  // some of those, by name
  int first_address = 0;
};

// No edge of the result leads to a step that does nothing, unless a loop does nothing.
StepGraph make_steps(const Program& program, const Allocation& allocation);

}  // namespace limp::microcode
