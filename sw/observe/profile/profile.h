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
  // The other cycles.
  std::uint64_t waiting = 0;
  std::uint64_t idle = 0;
  std::uint64_t collecting = 0;
};

// The tables that `limp run --profile` prints.
std::string report(const Profile& profile);

}  // namespace limp::profile
