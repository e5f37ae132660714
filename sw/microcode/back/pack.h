#pragma once

#include <vector>

#include "sw/microcode/back/steps.h"

namespace limp::microcode {

// A microword that has no address yet. It names its successors by their first steps.
struct PackedWord {
  pkg::Microword bits;
  int next = kAbsent;
  std::vector<int> targets;
  int suspended = kAbsent;  // the entry that is its constant, as of a suspension that it creates
  int address = kAbsent;    // if the word is in the control store already
  int function = 0;
  SourcePosition origin;
};

// The word that does as many steps as it can from `start` on, along the likely path.
PackedWord pack_word(const StepGraph& graph, int start);

}  // namespace limp::microcode
