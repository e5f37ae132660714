#include "testbench/system/differential/machines.h"

#include <cstdlib>
#include <random>
#include <sstream>

#include "testbench/support/full_run.h"

namespace limp::test {

Seeds seeds(std::uint32_t quick_count) {
  constexpr std::uint32_t kFullPrograms = 10'000;
  if (const char* only = std::getenv("LIMP_PROGRAM")) {
    const char* const count = std::getenv("LIMP_PROGRAMS");
    return {static_cast<std::uint32_t>(std::stoul(only)),
            static_cast<std::uint32_t>(count == nullptr ? 1 : std::stoul(count))};
  }
  return {0, is_full_run() ? kFullPrograms : quick_count};
}

RunConfig large_config() {
  RunConfig config;
  config.max_cycles = 100'000'000;
  return config;
}

RunConfig random_machine(std::uint32_t seed) {
  constexpr int kNodes[] = {1, 1, 1, 2, 2, 2, 2, 4, 4, 4, 8, 16};
  constexpr int kStallPercents[] = {0, 0, 10, 50};
  constexpr std::uint32_t kTinyHeap = 2048;
  constexpr std::uint32_t kFewProcesses = 256;
  std::mt19937 random(~seed);
  RunConfig config = large_config();
  config.assertions = true;
  config.seed = random();
  config.nodes = kNodes[random() % std::size(kNodes)];
  config.stall_percent = kStallPercents[random() % std::size(kStallPercents)];
  config.wait = random() % 2 == 0 ? WaitPolicy::kQueue : WaitPolicy::kPoll;
  config.placement = random() % 2 == 0 ? Placement::kLocal : Placement::kSink;
  config.forks = random() % 4 != 0;
  config.lookahead = random() % 4 != 0;
  config.sergeant = random() % 3 == 0;
  config.speculative_cons = random() % 3 == 0;
  if (random() % 4 != 0) {
    config.heap = kTinyHeap / config.nodes + random() % 64;
    config.processes = kFewProcesses + random() % 64;
  }
  return config;
}

std::string describe(const RunConfig& config) {
  std::ostringstream text;
  text << config.nodes << " nodes, seed " << config.seed << ", heap " << config.heap << ", "
       << config.processes << " processes, " << config.stall_percent << "% stalls, "
       << (config.wait == WaitPolicy::kPoll ? "polling" : "queueing") << ", placed "
       << (config.placement == Placement::kSink ? "by the sink" : "locally")
       << (config.forks ? ", forks" : "") << (config.lookahead ? ", lookahead" : "")
       << (config.sergeant ? ", sergeant" : "")
       << (config.speculative_cons ? ", speculative cons" : "");
  return text.str();
}

}  // namespace limp::test
