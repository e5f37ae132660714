// Where a run's cycles went. Each LPE's cycles count, so the total is nodes x cycles.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <numeric>
#include <string>

#include "limp_pkg.h"

namespace limp::profile {

// Cycles in which a PMU held a process, by cause of stall. With kStallNone a word completed.
using Tally = std::array<std::uint64_t, pkg::kStallCount>;

inline std::uint64_t sum_of(const Tally& tally) {
  return std::accumulate(tally.begin(), tally.end(), std::uint64_t{0});
}

inline void add_to(Tally& sum, const Tally& more) {
  for (int stall = 0; stall < pkg::kStallCount; ++stall) sum.at(stall) += more.at(stall);
}

inline constexpr const char* kReading = "(reading the program)";
inline constexpr const char* kTopLevel = "(top level and printing)";

struct Profile {
  int nodes = 0;
  bool is_compiled = false;  // so some of the lines are the program's
  std::uint64_t cycles = 0;
  // Each of these holds every busy cycle once.
  std::map<std::string, Tally> by_function;
  std::map<std::string, Tally> by_line;
  // Between them these hold every cycle once. All but the first are of the evaluation.
  std::uint64_t reading = 0;
  std::uint64_t needed_work = 0;
  std::uint64_t used_speculation = 0;
  std::uint64_t wasted_speculation = 0;
  std::uint64_t awaiting_value = 0;
  std::uint64_t awaiting_network = 0;
  std::uint64_t idle = 0;
  std::uint64_t collecting = 0;
  // These leave out the reading of the program.
  std::uint64_t eval_cycles = 0;
  std::uint64_t work = 0;  // the busy cycles that the result needed
  std::uint64_t critical_path = 0;
  std::map<std::string, std::uint64_t> path_by_function;
};

// The tables that `limp run --profile` prints.
std::string report(const Profile& profile);
// The one that --profile-lines adds.
std::string report_lines(const Profile& profile);

}  // namespace limp::profile
