#include <set>

#include "sw/engine/string_device.h"
#include "systemc/rtl_engine.h"
#include "testbench/support/catch.h"
#include "testbench/system/protocol/replace_firmware.h"

namespace limp {

Image replace_image();
RunResult run_replace_natively(const RunConfig& config, Device& device);

namespace {

RunConfig cramped(int nodes) {
  RunConfig config;
  config.nodes = nodes;
  config.heap = 64 / nodes + 32;
  config.processes = 64;
  config.max_cycles = 1'000'000;
  config.assertions = true;
  return config;
}

RunStats passed(const RunResult& result) {
  CAPTURE(result.detail);
  REQUIRE(result.ending == Ending::kHalted);
  CHECK(result.status == 0);
  return result.stats;
}

RunStats pass_on_rtl(ReplaceScenario scenario, const RunConfig& config,
                     const RtlOptions& options = {}) {
  StringDevice device(std::string(1, scenario));
  return passed(run_rtl(config, replace_image(), device, options));
}

RunStats pass_natively(ReplaceScenario scenario) {
  StringDevice device(std::string(1, scenario));
  return passed(run_replace_natively(cramped(1), device));
}

TEST_CASE("a replace gives the old content, and writes only if that was expected") {
  pass_on_rtl(kReplaceValues, cramped(2));
  pass_natively(kReplaceValues);
}

TEST_CASE("a replace neither follows nor forces a deferred citation") {
  pass_on_rtl(kReplaceFutures, cramped(2));
  pass_natively(kReplaceFutures);
}

TEST_CASE("processes that share a counter lose and repeat no update, across collections") {
  RunConfig config = cramped(GENERATE(1, 4));
  config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  config.placement = GENERATE(Placement::kLocal, Placement::kSink);
  config.seed = GENERATE(1, 2);
  config.stall_percent = config.seed == 1 ? 0 : 40;
  CAPTURE(config.nodes, config.wait, config.placement, config.seed);
  std::set<int> replacers;
  RtlOptions options;
  options.observer = [&](const Transfer& each) {
    if (each.element == Transfer::Element::kLpe && each.message.kind == pkg::kMsgReplace) {
      replacers.insert(each.node);
    }
  };
  const RunStats stats = pass_on_rtl(kReplaceCounter, config, options);
  CHECK(stats.collections >= 4);
  CHECK((replacers.size() > 1) == (config.nodes > 1));
  // A round takes three, unless it loses a race.
  CHECK(stats.messages[pkg::kMsgReplace] > 3 * kCounterWorkers * kCounterRounds);
}

TEST_CASE("the shared counter is exact under each allocation and a limit on interleaving") {
  RunConfig config = cramped(4);
  config.placement = Placement::kSink;
  config.allocation = GENERATE(AllocationPolicy::kRequest, AllocationPolicy::kPaired);
  config.interleave = GENERATE(1, 2);
  config.wait = config.interleave == 1 ? WaitPolicy::kPoll : WaitPolicy::kQueue;
  config.stall_percent = 20;
  CAPTURE(config.allocation, config.interleave);
  const RunStats stats = pass_on_rtl(kReplaceCounter, config);
  CHECK(stats.collections >= 4);
}

TEST_CASE("the shared counter is exact on the native engine") {
  CHECK(pass_natively(kReplaceCounter).collections >= 4);
}

}  // namespace
}  // namespace limp
