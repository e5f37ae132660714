// `limp run`.
#pragma once

#include <string>
#include <vector>

#include "sw/command/options/options.h"
#include "sw/host/outputs.h"
#include "systemc/rtl_engine.h"

namespace limp::command {

// One run of the chosen engine, of which only the RTL takes the image. Before it throws, it drains
// the outputs, unless it throws WaveformError, which holds a result.
RunResult run_engine(const RunOptions& options, const Image& image, Device& device,
                     Outputs& outputs, const RtlOptions& watching = {});

// Returns the exit status, or throws Failure. `arguments` is the command line.
int run(RunOptions options, const std::vector<std::string>& arguments);

}  // namespace limp::command
