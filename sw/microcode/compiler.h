// The microcode compiler (docs/design/microcode.md).
#pragma once

#include <string>
#include <vector>

#include "sw/microcode/image.h"

namespace limp::microcode {

// Links files of LLVM bitcode and compiles all that dsi_main reaches. Throws CompileError.
Image compile(const std::vector<std::string>& bitcode_files);

}  // namespace limp::microcode
