// `limp microcode`.
#pragma once

#include "sw/command/options/options.h"

namespace limp::command {

// Lists the program's words, or the firmware's if the options name no program. Returns the exit
// status, or throws Failure.
int list_microcode(const RunOptions& options);

}  // namespace limp::command
