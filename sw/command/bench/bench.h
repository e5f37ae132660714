// `limp bench`.
#pragma once

#include "sw/command/options/options.h"

namespace limp::command {

// Returns the exit status, or throws Failure.
int run_benchmarks(const BenchOptions& options);

}  // namespace limp::command
