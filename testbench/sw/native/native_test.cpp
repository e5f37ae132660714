#include <atomic>
#include <string>

#include "sw/engine/string_device.h"
#include "testbench/support/catch.h"
#include "testbench/sw/native/scenario.h"

namespace limp {

RunResult run_scenarios(const RunConfig& config, Device& device);

namespace {

using namespace scenario;

struct Run : RunResult {
  std::string output;
};

RunConfig tiny() {
  RunConfig config;
  config.heap = 1024;
  config.processes = 256;
  return config;
}

std::string input(Scenario chosen, int n = 0) {
  return static_cast<char>(chosen) + std::to_string(n);
}

Run run(Scenario chosen, int n = 0, const RunConfig& config = tiny()) {
  StringDevice device(input(chosen, n));
  const RunResult result = run_scenarios(config, device);
  return {result, device.output()};
}

TEST_CASE("the device gives each file and its end, and the root's result is the status") {
  StringDevice device(std::vector<std::string>{input(kEcho, 42) + " a\xff", "", "b"});
  const RunResult result = run_scenarios(tiny(), device);
  CHECK(result.ending == Ending::kHalted);
  CHECK(result.status == 42);
  CHECK(device.output() == "a\xff$$b$");
}

TEST_CASE("checked arithmetic gives nil where no numeral fits") {
  CHECK(run(kArithmetic).output == "2147483647 - - - - 3 - - 0 ");
}

TEST_CASE("the first sting wins, and a store overwrites") { CHECK(run(kFields).output == "1 3 "); }

TEST_CASE("tail calls take no space") {
  CHECK(run(kPingPong, 1000000).output == "1 ");
  CHECK(run(kIsEven, 1000000).output == "1 ");
  CHECK(run(kZigZag, 1000001).output == "1 ");
}

TEST_CASE("recursion is limited by records alone") {
  const Scenario chosen = GENERATE(kRecurse, kNestSuspensions);
  RunConfig config;
  config.processes = 1U << 20;
  CHECK(run(chosen, 1000000, config).output == "1000000 ");
  CHECK(run(chosen, 240).output == "240 ");
  CHECK(run(chosen, 260).ending == Ending::kOutOfProcesses);
}

TEST_CASE("the nodes' storage is pooled") {
  RunConfig config = tiny();
  config.nodes = 4;
  CHECK(run(kRecurse, 1000, config).output == "1000 ");
  CHECK(run(kHoldList, 3000, config).output == "4501500 ");
}

TEST_CASE("live data survives collections, which the statistics count") {
  const Run kept = run(kHoldList, 500);
  CHECK(kept.output == "125250 ");
  CHECK(kept.stats.collections == 100000 / (1024 - 500));
  CHECK(kept.stats.peak_live_cells == 500);
  CHECK(kept.stats.lse.at(0).allocations == 100500);
  CHECK(kept.stats.longest_pause > 500);
  CHECK(kept.stats.cycles == kept.stats.lpe.at(0).busy_cycles + kept.stats.collection_cycles);
  CHECK(kept.stats.eval_cycles < kept.stats.cycles);
  CHECK(kept.stats.eval_cycles > kept.stats.cycles - 20);
}

TEST_CASE("a collection that leaves under a sixteenth free ends the run") {
  CHECK(run(kHoldList, 960).ending == Ending::kHalted);
  const Run full = run(kHoldList, 961);
  CHECK(full.ending == Ending::kOutOfCells);
  CHECK(full.stats.collections == 1);
}

TEST_CASE("an endless stream prints in bounded space until its reader leaves") {
  StringDevice device(input(kStream));
  device.close_output_after(600000);
  const RunResult result = run_scenarios(tiny(), device);
  CHECK(result.ending == Ending::kOutputClosed);
  CHECK_THAT(device.output(), Catch::Contains(" 99999 100000 "));
  CHECK(result.stats.peak_live_cells < 4);
}

TEST_CASE("rings of cells and suspensions are reclaimed") {
  CHECK(run(kRings, 10000).output == "10000 ");
}

TEST_CASE("a deferred citation keeps only the field that it names") {
  CHECK(run(kKeepOneField, 10000).output == "7 ");
}

TEST_CASE("a probe of a field that can never get a value is stuck") {
  CHECK(run(GENERATE(kProbeEmpty, kProbeItself, kProbeRing, kAwaitInVain)).ending ==
        Ending::kStuck);
}

TEST_CASE("a run ends at its limit of steps") {
  RunConfig config;
  config.max_cycles = GENERATE(0, 1, 100000);
  const Run limited = run(kSpin, 0, config);
  CHECK(limited.ending == Ending::kCycleLimit);
  CHECK(limited.stats.cycles == *config.max_cycles);
}

TEST_CASE("a silent loop still flushes the device and can be interrupted") {
  struct InterruptingDevice : StringDevice {
    using StringDevice::StringDevice;
    bool flush() override {
      interrupt = true;
      return true;
    }
    std::atomic<bool> interrupt{false};
  } device(input(kSpin));
  RunConfig config = tiny();
  config.interrupt = &device.interrupt;
  CHECK(run_scenarios(config, device).ending == Ending::kInterrupted);
}

TEST_CASE("coaxed losers that loop or recurse for ever do not stop the winner") {
  CHECK(run(kRace, 10000, RunConfig{}).output == "7 ");
}

TEST_CASE("abandoned losers are reclaimed with their frames") {
  RunConfig config = tiny();
  config.processes = 512;
  CHECK(run(kRaceOften, 1000, config).output == "1000 ");
}

TEST_CASE("a suspension that a loser began is finished, not begun again") {
  const Run shared = run(kShareWithLoser, 10000, RunConfig{});
  CHECK(shared.output == "7 ");
  CHECK(shared.stats.lse.at(0).allocations == 10002);
}

TEST_CASE("a coaxed suspension runs for exactly its demand") {
  const auto steps = [](int demand) {
    return run(kCoaxOnce, demand, RunConfig{}).stats.eval_cycles;
  };
  CHECK(steps(50000) == steps(0) + 50000);
}

TEST_CASE("a probe waits for the sting of a coaxed process") {
  CHECK(run(kAwaitSting, 100000, RunConfig{}).output == "7 ");
}

}  // namespace
}  // namespace limp
