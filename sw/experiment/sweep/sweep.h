// `limp sweep`.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sw/experiment/sweep/grid.h"

namespace limp::experiment {

struct SweepOptions {
  Words programs;
  Words expressions;
  Words inputs;
  Words languages;
  Words demands;
  std::vector<Axis> machine;  // those that were not given have no values
  std::optional<std::size_t> jobs;

  std::string csv = "sweep.csv";
  bool rerun = false;
  bool restart = false;
  bool no_run = false;

  std::string chart;  // beside the CSV, if empty
  bool no_chart = false;
  std::string x;
  std::string y = "eval_cycles";

  bool slurm = false;
  Words sbatch;
};

// Returns the exit status, or throws Failure.
int run_sweep(const SweepOptions& options, const RunCommand& command);

}  // namespace limp::experiment
