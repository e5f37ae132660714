// `limp repl`.
#pragma once

#include <string>
#include <vector>

#include "sw/command/options/options.h"

namespace limp::command {

// Returns the exit status, or throws Failure. `arguments` is the command line.
int run_session(RunOptions options, const std::vector<std::string>& arguments);

}  // namespace limp::command
