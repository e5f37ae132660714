// The commands that run experiments on the machine.
#pragma once

#include <CLI/CLI.hpp>

#include "sw/command/options/options.h"

namespace limp::command {

// Parsing one of these commands sets `action`.
void add_experiment_commands(CLI::App& app, Action& action);

}  // namespace limp::command
