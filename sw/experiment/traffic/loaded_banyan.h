// The banyan's RTL alone, between sources of requests and LSE ports that take them at once.
#pragma once

#include <cstdint>

namespace limp::experiment {

enum class Pattern { kUniform, kHotSpot, kPermutation, kIdentity, kBitReversal };

struct Workload {
  int nodes = 16;
  Pattern pattern = Pattern::kUniform;
  double load = 0;         // the chance that a source makes a message in a cycle
  double hot_share = 0.2;  // of a hot spot's messages, those that go to LSE 0 on purpose
  std::uint32_t seed = 1;
  std::uint32_t warm_up = 1000;  // cycles before those that are measured
  std::uint32_t cycles = 4000;
};

// Rates are in messages a port a cycle, and latencies in cycles, over the messages that arrived.
struct Carriage {
  std::uint64_t messages = 0;
  double offered = 0;
  double throughput = 0;
  // The queues at the sources keep growing, so `latency` has no steady value.
  bool is_saturated = false;
  double latency = 0;  // from a message's making
  std::uint32_t latency_p99 = 0;
  double network_latency = 0;  // from its entry to the first RE
};

// Throws Failure if a message goes astray.
Carriage carry(const Workload& workload);

}  // namespace limp::experiment
