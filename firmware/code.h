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
constexpr int kCall = kFirstCostly;           // [combinator ! argument]
constexpr int kCallLambda = kCall + 1;        // [kLambda ! argument]
constexpr int kCallOnItems = kCall + 2;       // kItems that end in a combinator, not in nil
constexpr int kCallPrimitive = kCall + 3;     // [primitive ! argument]
constexpr int kApply = kCall + 4;             // [function ! [argument ! [its source ! scope]]]
constexpr int kChoice = kCall + 5;            // [test ! [consequent ! alternative]]
constexpr int kChoiceOnNil = kCall + 6;       // with the operand of nil? for the test
constexpr int kChoiceOnList = kCall + 7;      // with the operand of list?
constexpr int kChoiceOnZero = kCall + 8;      // with the operand of zero?
constexpr int kChoiceOnLess = kCall + 9;      // with a kOperation: lt? or ge?
constexpr int kChoiceOnGreater = kCall + 10;  // gt? or le?
constexpr int kChoiceOnEqual = kCall + 11;    // eq? or ne?
constexpr int kSelection = kCall + 12;     // [subject ! [low ! ways]]; the last way is its own tail
constexpr int kConjunction = kCall + 13;   // [left ! right]
constexpr int kDisjunction = kCall + 14;   // [left ! right]
constexpr int kIdentity = kCall + 15;      // [left ! right]
constexpr int kSequence = kCall + 16;      // [first ! rest]
constexpr int kBinding = kCall + 17;       // [value ! body]
constexpr int kRecursion = kCall + 18;     // [value ! body]
constexpr int kUnstableName = kCall + 19;  // [binding or loose literal ! code if unassigned]
constexpr int kAssumption = kCall + 20;    // [[binding ! primitive] ! [code ! [source ! scope]]]
constexpr int kFork = kCall + 21;          // [a kOperation or kIdentity whose operands both call]
constexpr int kLater = kCall + 22;         // [code that is resolved when first needed]
constexpr int kCodePart = kCall + 23;      // the inner cells of the above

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
