// The options that describe a machine.
#pragma once

#include <CLI/CLI.hpp>
#include <string>

#include "sw/command/options/options.h"

namespace limp::command {

// Throws Failure unless the text is a possible number of nodes.
int nodes_from(const std::string& text);

RunConfig default_machine(int nodes);

void add_machine_options(CLI::App& run, RunOptions& options);
void add_compiler_options(CLI::App& run, RunOptions& options);
// Those that change how fast the host runs a machine, and none of its cycles.
void add_simulator_options(CLI::App& run, RunConfig& config);

// Once `run` is parsed: fills in the sizes whose defaults depend on other options.
void complete_machine(const CLI::App& run, RunConfig& config);

}  // namespace limp::command
