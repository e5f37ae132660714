// What each of the PMU's operations reads, writes and waits for.
#pragma once

#include "limp_pkg.h"

namespace limp::microcode {

constexpr bool is_replace(pkg::Op op) {
  return op == pkg::kOpReplaceHead || op == pkg::kOpReplaceTail;
}

constexpr bool writes_register(pkg::Op op) {
  return (op >= pkg::kOpCopy && op <= pkg::kOpGet) || is_replace(op);
}

// A pure operation can be dropped when nothing uses its result.
constexpr bool is_pure(pkg::Op op) { return op <= pkg::kOpText || op == pkg::kOpCons; }

constexpr bool is_multicycle(pkg::Op op) {
  return (op >= pkg::kOpMul && op <= pkg::kOpRemUnsigned) ||
         (op >= pkg::kOpCheckedMul && op <= pkg::kOpCheckedRem);
}

constexpr bool reads_payloads_only(pkg::Op op) {
  return (op >= pkg::kOpAdd && op <= pkg::kOpRemUnsigned) || op == pkg::kOpText ||
         op == pkg::kOpPut;
}

constexpr bool detaches(pkg::Op op) { return op == pkg::kOpDetach || op == pkg::kOpPoll; }

constexpr bool is_probe(pkg::Op op) { return op >= pkg::kOpHead && op <= pkg::kOpPeek; }

// An attach is encoded as a suspend, with the port's numeral for the cell.
constexpr bool is_suspend(pkg::Op op) {
  return op == pkg::kOpSuspendHead || op == pkg::kOpSuspendTail || op == pkg::kOpAttach;
}

// The cell is a third operand, in move0's place.
constexpr bool names_cell(pkg::Op op) { return is_suspend(op) || is_replace(op); }

constexpr int operand_count(pkg::Op op) {
  if (op == pkg::kOpNone || op == pkg::kOpWantsSparks || op == pkg::kOpGet ||
      op == pkg::kOpDetach || op == pkg::kOpConfirm ||
      (op >= pkg::kOpStopGuessing && op <= pkg::kOpEndPoll)) {
    return 0;
  }
  const bool unary =
      op == pkg::kOpCopy || op == pkg::kOpTagOf || op == pkg::kOpConverge || is_probe(op);
  return unary ? 1 : 2;
}

constexpr bool is_table(pkg::Test test) {
  return test == pkg::kTestDispatch || test == pkg::kTestSwitch || test == pkg::kTestSelect;
}

constexpr bool is_conditional(pkg::Test test) {
  return (test >= pkg::kTestTag && test <= pkg::kTestSwitch) || test >= pkg::kTestSelect;
}

constexpr bool reads_x(pkg::Test test) {
  return (is_conditional(test) && test != pkg::kTestSparks) || test == pkg::kTestJump;
}

// What a function that is entered by its address alone may expect: r0 and r1.
constexpr unsigned kEntryRegisters = 3;

constexpr bool reads_y(pkg::Test test) {
  return test >= pkg::kTestSame && test <= pkg::kTestNumerals;
}

}  // namespace limp::microcode
