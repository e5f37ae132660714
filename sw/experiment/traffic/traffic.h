// `limp traffic`.
#pragma once

#include <string>
#include <vector>

#include "sw/experiment/text.h"
#include "sw/experiment/traffic/loaded_banyan.h"

namespace limp::experiment {

// In the order of Pattern.
inline const Words& pattern_names() {
  static const Words kNames = {"uniform", "hot-spot", "permutation", "identity", "bit-reversal"};
  return kNames;
}

struct TrafficOptions {
  std::vector<int> nodes = {Workload().nodes};
  std::vector<Pattern> patterns = {Pattern::kUniform, Pattern::kHotSpot, Pattern::kPermutation};
  std::vector<double> loads = {0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.55, 0.6, 0.8, 1};
  Workload workload;  // for the rest of each point
  std::string csv;    // or empty
  std::string chart;  // or empty
};

// Returns the exit status, or throws Failure.
int run_traffic(const TrafficOptions& options);

}  // namespace limp::experiment
