// The functions' names in listings, profiles and waveforms.
#pragma once

#include <llvm/IR/Module.h>

namespace limp::microcode {

// Clang names an instance of a template eval<(daisy::Primitive)28>. This renames it
// eval<daisy::kAdd>, and then drops all debugging information but names and lines.
void name_functions(llvm::Module& module);

}  // namespace limp::microcode
