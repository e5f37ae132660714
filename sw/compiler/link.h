// Lays a module out behind the firmware, and writes the text that goes with it.
#pragma once

#include "sw/compiler/compiler.h"
#include "sw/compiler/core/core.h"
#include "sw/compiler/source/plan.h"

namespace limp::compiler {

// The result may be too large for any machine.
Compilation link(Module module, const Plan& plan, const Image& firmware);

}  // namespace limp::compiler
