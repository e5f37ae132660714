// --stats.
#pragma once

#include "sw/command/options/options.h"

namespace limp::command {

// Throws Failure if the file cannot be written.
void write_stats(const RunOptions& options, std::size_t compiled_words, const RunResult& result,
                 double host_seconds);

// The statistics of no run, which have every key.
std::string blank_stats();

}  // namespace limp::command
