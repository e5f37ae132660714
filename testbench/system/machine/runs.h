// Programs and whole runs, for the tests of the assembled machine.
#pragma once

#include <string>
#include <vector>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/rtl_engine.h"

namespace limp {

Image hammer_image();

inline std::string fib(int n) {
  return R"(Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]] )"
         "\nFib:" +
         std::to_string(n);
}

// Makes eight cells of garbage in each round, and prints 0.
inline std::string churn(int rounds) {
  return R"(Churn = \N. if:[zero?:N 0 nil?:[N N N N N N N N] 1 Churn:dcr:N] Churn:)" +
         std::to_string(rounds);
}

// Prints 0, 1, 2 and so on for ever, leaving garbage behind.
inline constexpr const char* kNaturals = R"(rec:[F \N.[N ! F:inc:N] F:0])";

inline RunConfig on_nodes(int nodes) {
  RunConfig config;
  config.nodes = nodes;
  config.max_cycles = 1'000'000;
  return config;
}

struct Run : RunResult {
  std::string output;

  // Every figure of the run, for comparing two.
  [[nodiscard]] std::vector<std::uint64_t> figures() const {
    std::vector<std::uint64_t> all = {stats.cycles,
                                      stats.eval_cycles,
                                      stats.collections,
                                      stats.collection_cycles,
                                      stats.longest_pause,
                                      stats.peak_live_cells,
                                      stats.peak_live_processes};
    for (const auto& lpe : stats.lpe) all.insert(all.end(), {lpe.busy_cycles, lpe.microwords});
    for (const auto& lse : stats.lse) all.push_back(lse.allocations);
    return all;
  }
};

inline Run run_daisy(const RunConfig& config, const std::string& program,
                     const RtlOptions& options = {}) {
  DaisyDevice device(program);
  const RunResult result = run_rtl(config, firmware_image(), device, options);
  return {result, device.output()};
}

}  // namespace limp
