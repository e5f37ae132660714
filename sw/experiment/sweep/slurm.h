// Runs a sweep's points as job arrays. Each task is a sweep of one point, into a folder that the
// cluster shares, and its row is copied from there.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "sw/experiment/sweep/results.h"

namespace limp::experiment {

struct SlurmOptions {
  std::string csv;
  Words sbatch;                     // more arguments for it
  std::optional<std::size_t> jobs;  // the most that run at once
  bool restarts = false;            // what an earlier sweep left is discarded
};

struct SlurmLimits {
  std::size_t array = 0;  // tasks in one array
  std::size_t queue = 0;  // tasks submitted and unfinished
};

// Of the clusters that these arguments of sbatch choose. Throws Failure if one does not answer.
SlurmLimits ask_slurm_for_limits(const Words& sbatch);

// Until no point is missing, or a signal interrupts it. Throws Failure.
void run_on_slurm(Results& results, const SlurmOptions& options, SlurmLimits limits);

}  // namespace limp::experiment
