// Resolved code: what the resolver makes of a source graph, and what eval runs.
// Any value is code too, and evaluates to itself.
#pragma once

#include "firmware/eval/primitives.h"
#include "firmware/values.h"

namespace daisy {

// A trajectory is a variable: an immediate whose payload is a path into the environment.
// The commonest paths have a tag each, so that one dispatch finds straight-line probes.
constexpr int kTrajectory = kPrimitive + 1;
constexpr int kFirstShortTrajectory = kTrajectory + 1;
constexpr int kShortTrajectories = 14;
constexpr int kLastTrajectory = kTrajectory + kShortTrajectories;
static_assert(kLastTrajectory < limp::pkg::kTagFirstDeferred);

// Code whose value may be had without computing anything that could diverge.
constexpr int kLambda = kCombinator + 1;  // [body]
constexpr int kItems = kLambda + 1;       // [last element ! the kItems before it, or nil]
constexpr int kPair = kLambda + 2;        // [head ! tail]
constexpr int kFernPair = kLambda + 3;    // the same, in braces
constexpr int kRepeat = kLambda + 4;      // [element]
constexpr int kSelect = kLambda + 5;      // [list ! trajectory]
constexpr int kIncrement = kLambda + 6;   // [operand ! whether it was written in a list]
constexpr int kDecrement = kLambda + 7;   // the same
constexpr int kOperation = kLambda + 8;   // [left ! right], a tag for each primitive from kAdd on

constexpr int operation_tag(int which) { return kOperation + which - kAdd; }
inline int primitive_of(Citation operation) { return tag_of(operation) - kOperation + kAdd; }
inline bool is_operation(Citation code) {
  return has_tag_in(code, kOperation, operation_tag(kArsh));
}

// Code that a list must suspend.
constexpr int kFirstCostly = operation_tag(kPrimitiveCount);
constexpr int kCall = kFirstCostly;          // [combinator ! argument]
constexpr int kCallOnItems = kCall + 1;      // kItems that end in a combinator, not in nil
constexpr int kCallPrimitive = kCall + 2;    // [primitive ! argument]
constexpr int kApply = kCall + 3;            // [function ! [argument ! [its source ! scope]]]
constexpr int kChoice = kCall + 4;           // [test ! [consequent ! alternative]]
constexpr int kChoiceOnNil = kCall + 5;      // with the operand of nil? for the test
constexpr int kChoiceOnZero = kCall + 6;     // with the operand of zero?
constexpr int kChoiceOnLess = kCall + 7;     // with a kOperation: lt? or ge?
constexpr int kChoiceOnGreater = kCall + 8;  // gt? or le?
constexpr int kChoiceOnEqual = kCall + 9;    // eq? or ne?
constexpr int kConjunction = kCall + 10;     // [left ! right]
constexpr int kDisjunction = kCall + 11;     // [left ! right]
constexpr int kIdentity = kCall + 12;        // [left ! right]
constexpr int kSequence = kCall + 13;        // [first ! rest]
constexpr int kBinding = kCall + 14;         // [value ! body]
constexpr int kRecursion = kCall + 15;       // [value ! body]
constexpr int kUnstableName = kCall + 16;    // [binding or loose literal ! code if unassigned]
constexpr int kAssumption = kCall + 17;      // [[binding ! primitive] ! [code ! [source ! scope]]]
constexpr int kFork = kCall + 18;            // [a kOperation or kIdentity whose operands both call]
constexpr int kLater = kCall + 19;           // [code that is resolved when first needed]
constexpr int kCodePart = kCall + 20;        // the inner cells of the above

constexpr int kLastTag = (1 << limp::pkg::kTagBits) - 1;
static_assert(kCodePart <= kLastTag);

inline bool is_costly(Citation code) { return has_tag_in(code, kFirstCostly, kLastTag); }

inline Citation code_part(Citation first, Citation second) {
  return cons(kCodePart, first, second);
}

// For a tag that is not a constant.
inline Citation code_cell(int tag, Citation first, Citation second) {
  return dsi::retag(tag, code_part(first, second));
}

}  // namespace daisy
