// Allocation without the plain NEW sink, and limits on interleaving.

#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

RunConfig allocating(AllocationPolicy allocation, int nodes) {
  RunConfig config = on_nodes(nodes);
  config.allocation = allocation;
  return config;
}

// Only the first LPE works.
Run churn_alone(RunConfig config, int rounds) {
  config.forks = config.lookahead = false;
  Run run = run_daisy(config, churn(rounds));
  CAPTURE(run.detail);
  REQUIRE(run.output == "0\n");
  return run;
}

std::uint64_t allocations(const Run& run) {
  std::uint64_t sum = 0;
  for (const LseStats& lse : run.stats.lse) sum += lse.allocations;
  return sum;
}

Run fib_interleaving(int limit, WaitPolicy wait) {
  RunConfig config = on_nodes(4);
  config.placement = Placement::kSink;
  config.interleave = limit;
  config.wait = wait;
  config.assertions = true;
  Run run = run_daisy(config, fib(11));
  CAPTURE(limit, wait, run.detail);
  REQUIRE(run.output == "89\n");
  return run;
}

}  // namespace

TEST_CASE("without the sink, a new cell costs a round trip, which grows with the banyan") {
  const int stages = GENERATE(0, 2, 4);
  const Run sink = churn_alone(allocating(AllocationPolicy::kSink, 1 << stages), 50);
  const Run asked = churn_alone(allocating(AllocationPolicy::kRequest, 1 << stages), 50);
  CHECK(sink.stats.messages[pkg::kMsgNew] == 0);
  CHECK(asked.stats.messages[pkg::kMsgNew] >= 2 * allocations(asked));
  CHECK(asked.stats.cycles - sink.stats.cycles >= allocations(asked) * (2 * stages + 3));
  for (const LseStats& lse : asked.stats.lse) {
    CHECK(lse.allocations + 2 >= allocations(asked) >> stages);
  }
}

TEST_CASE("a paired LPE draws from its own LSE, with no message") {
  const Run run = churn_alone(allocating(AllocationPolicy::kPaired, 8), 100);
  CHECK(run.stats.messages[pkg::kMsgNew] == 0);
  CHECK(run.stats.lse[0].allocations > 800);
  // The others only fill the sink.
  for (int node = 1; node < 8; ++node) CHECK(run.stats.lse[node].allocations < 16);
}

TEST_CASE(
    "every allocation uses all the LSEs before it collects, and skips idle elements exactly") {
  RunConfig config = allocating(GENERATE(AllocationPolicy::kRequest, AllocationPolicy::kPaired), 4);
  config.heap = 128;
  config.assertions = true;
  const Run run = churn_alone(config, 100);
  CHECK(run.stats.collections > 1);
  for (const LseStats& lse : run.stats.lse) CHECK(lse.allocations >= config.heap);

  config.forks = config.lookahead = false;
  RtlOptions every_cycle;
  every_cycle.skip_idle = false;
  CHECK(run_daisy(config, churn(100), every_cycle).figures() == run.figures());
}

TEST_CASE("every allocation ends a run whose live cells do not fit") {
  RunConfig config = allocating(GENERATE(AllocationPolicy::kRequest, AllocationPolicy::kPaired), 4);
  config.heap = 128;
  CHECK(run_daisy(config, R"(From = \N. [N ! From:inc:N] Kept = From:0 1000:Kept head:Kept)")
            .ending == Ending::kOutOfCells);
}

// The LPE's assertions check the limit itself.
TEST_CASE("one process at a time hides no latency, and never deadlocks") {
  const WaitPolicy wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  const Run one = fib_interleaving(1, wait);
  CHECK(one.stats.messages[pkg::kMsgNotYet] > 0);
  CHECK(one.stats.eval_cycles > fib_interleaving(8, wait).stats.eval_cycles);
}

}  // namespace limp
