// The command line of `limp bench`.
#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "sw/command/options/options.h"

namespace limp::command {

struct BenchArguments {
  std::vector<std::string> programs;
  std::string nodes = "1,4,16,64";
  bool json = false;
  int jobs = 0;
  RunOptions run;  // for the compiler and the simulator
};

CLI::App& add_bench_command(CLI::App& app, BenchArguments& arguments);

// Throws Failure, as when a file cannot be read.
BenchOptions bench_options(const BenchArguments& arguments);

}  // namespace limp::command
