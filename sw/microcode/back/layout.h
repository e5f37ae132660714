#pragma once

#include "sw/microcode/back/steps.h"
#include "sw/microcode/image.h"

namespace limp::microcode {

// Packs the reachable steps into words, merges equal words, and gives each an address and its
// `live` set. The result starts at the graph's first address. Throws CompileError if a firmware
// overflows the control store.
Image lay_out(const StepGraph& graph);

}  // namespace limp::microcode
