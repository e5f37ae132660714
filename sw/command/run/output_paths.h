// Checks the files that a run will write before it starts, so that a long one is not wasted.
#pragma once

#include "sw/command/options/options.h"

namespace limp::command {

// Throws Failure if one cannot be written, or is also read, or is named for two purposes.
// It leaves every file as it was.
void check_output_paths(const RunOptions& options);

}  // namespace limp::command
