// --stats.
#pragma once

#include "sw/command/options/options.h"

namespace limp::command {

// Throws Failure if the file cannot be written.
void write_stats(const RunOptions& options, const RunResult& result, double host_seconds);

}  // namespace limp::command
