#include <Vcramped_top.h>
#include <Vlimp_top.h>

#include <algorithm>

#include "systemc/host/boot.h"
#include "testbench/support/catch.h"
#include "testbench/support/flat_ports.h"
#include "testbench/support/rtl_bench.h"
#include "testbench/system/devices/machines.h"
#include "testbench/system/machine/firmware/hammer.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

constexpr int kNodes = 4;

template <typename Top>
void boot(RtlBench<Top>& top, const RunConfig& config, const Image& image, const Device& device) {
  drive(top->config_i, settings_of(config, device));
  top->seed_i = config.seed;
  for (const pkg::Load& load : loads_of(image)) {
    drive(top->load_i, load);
    top.tick();
  }
  drive(top->load_i, pkg::Load{});
  top.reset();
}

// Runs limp_top with no help from SystemC. Of the collections it counts only their cycles.
template <typename Top>
Run run_flat(const RunConfig& config, const Image& image, StringDevice&& device) {
  RtlBench<Top> top;
  boot(top, config, image, device);
  Run run;
  run.stats.lpe.resize(kNodes);
  run.stats.lse.resize(kNodes);
  while (top->outcome_o == pkg::kOutcomeRunning && top.cycle() < config.max_cycles) {
    serve_ports(*top, device);
    run.stats.collection_cycles += top->phase_o != pkg::kPhaseRun ? 1 : 0;
    top.tick();

    for (int node = 0; node < kNodes; ++node) {
      const auto events = sample<pkg::LpeEvents>(top->lpe_events_o[node]);
      run.stats.lpe[node].busy_cycles += events.busy;
      run.stats.lpe[node].microwords += events.executed;
      run.stats.lse[node].allocations += sample<pkg::LseEvents>(top->lse_events_o[node]).allocated;
    }
  }
  run.ending = top->outcome_o == pkg::kOutcomeHalted ? Ending::kHalted : Ending::kCycleLimit;
  run.stats.cycles = top.cycle();
  run.output = device.output();
  return run;
}

RunConfig small_machine(WaitPolicy wait) {
  RunConfig config = on_nodes(kNodes);
  config.seed = 0x12345678;
  config.heap = 128;
  config.processes = 128;
  config.placement = Placement::kSink;
  config.wait = wait;
  config.max_cycles = 100'000;
  return config;
}

void check_one_winner(const Run& run) {
  CHECK(run.ending == Ending::kHalted);
  CHECK(run.output.size() == kHammerWorkers);
  CHECK(std::count(run.output.begin(), run.output.end(), kHammerRounds) == 1);
  CHECK(std::count(run.output.begin(), run.output.end(), 0) == kHammerWorkers - 1);
  for (const auto& lpe : run.stats.lpe) CHECK(lpe.microwords > 5 * kHammerRounds);
}

// A message that took a cycle more or less anywhere would shift the ties that follow, and these.
void check_same_cycles(const Run& systemc, const Run& flat) {
  CHECK(systemc.output == flat.output);
  CHECK(systemc.stats.cycles == flat.stats.cycles);
  CHECK(systemc.stats.collection_cycles == flat.stats.collection_cycles);
  for (int node = 0; node < kNodes; ++node) {
    CHECK(systemc.stats.lpe[node].busy_cycles == flat.stats.lpe[node].busy_cycles);
    CHECK(systemc.stats.lpe[node].microwords == flat.stats.lpe[node].microwords);
    CHECK(systemc.stats.lse[node].allocations == flat.stats.lse[node].allocations);
  }
}

}  // namespace

TEST_CASE("the SystemC top level takes the same cycles as limp_top, through collections") {
  const RunConfig config = small_machine(GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll));
  const Run systemc = run_daisy(config, churn(60));
  REQUIRE(systemc.output == "0\n");
  REQUIRE(systemc.stats.collections > 0);
  check_same_cycles(systemc, run_flat<Vlimp_top>(config, firmware_image(), DaisyDevice(churn(60))));
}

TEST_CASE("the SystemC top level takes the same cycles as limp_top, under contention") {
  const RunConfig config = small_machine(WaitPolicy::kQueue);
  StringDevice device;
  const RunResult result = run_rtl(config, hammer_image(), device);
  const Run systemc = {result, device.output()};
  check_one_winner(systemc);
  check_same_cycles(systemc, run_flat<Vlimp_top>(config, hammer_image(), StringDevice()));
}

TEST_CASE("the SystemC top level takes the same cycles as limp_top, with ports on every LPE") {
  const RunConfig config = small_machine(WaitPolicy::kQueue);
  DaisyDevice device(std::string(1, test::kServe), {0b011, 0b011, 0});
  for (const int number : {0, 1}) device.feed(ports::input(number), "some text");
  const Run flat = run_flat<Vlimp_top>(config, ports_image(), DaisyDevice(device));
  const RunResult result = run_rtl(config, ports_image(), device);
  REQUIRE(device.output(ports::output(1)) == "some text");
  check_same_cycles({result, device.output()}, flat);
}

TEST_CASE("all LPEs hammering one LSE through the smallest buffers finish, and one sting wins") {
  const RunConfig config = small_machine(GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll));
  check_one_winner(run_flat<Vcramped_top>(config, hammer_image(), StringDevice()));
}

TEST_CASE("eight LPEs hammering one LSE over stalling links finish, and one sting wins") {
  RunConfig config = small_machine(GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll));
  config.nodes = 8;
  config.stall_percent = 50;
  config.assertions = true;
  StringDevice device;
  const RunResult result = run_rtl(config, hammer_image(), device);
  CAPTURE(result.detail);
  check_one_winner({result, device.output()});
}

}  // namespace limp
