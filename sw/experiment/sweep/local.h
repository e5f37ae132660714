// Runs a sweep's points on this host, each as a `limp run` of its own.
#pragma once

#include <cstddef>
#include <optional>

#include "sw/experiment/sweep/results.h"

namespace limp::experiment {

// Until no point is missing, or a signal interrupts it. By default there is a job for each core.
void run_locally(Results& results, std::optional<std::size_t> jobs);

}  // namespace limp::experiment
