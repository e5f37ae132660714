// Other models start from zeros, which hides a register that lacks its reset.
#include <Vunknown_top.h>

#include <cstdint>
#include <set>
#include <string>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/host/boot.h"
#include "testbench/support/catch.h"
#include "testbench/support/flat_ports.h"
#include "testbench/support/rtl_bench.h"

namespace limp {
namespace {

using Top = RtlBench<Vunknown_top>;

constexpr std::uint64_t kMostCycles = 200'000;
constexpr const char* kProgram = R"(F = \N. if:[lt?:[N 2] N add:[F:dcr:N F:sub:[N 2]]] F:8)";

struct Trace {
  std::string output;
  std::uint64_t cycles = 0;
  std::uint64_t collection_cycles = 0;
  std::uint64_t first_collection = 0;
  std::uint64_t second_lpe_words = 0;
  bool halted = false;
};

void power_on(Top& top) {
  RunConfig config;
  config.nodes = 2;
  config.heap = 256;
  config.processes = 128;
  top->rst_ni = 0;
  top->seed_i = config.seed;
  drive(top->config_i, settings_of(config, DaisyDevice(kProgram)));
  for (int node = 0; node < config.nodes; ++node) drive(top->device_i[node], pkg::DeviceIn{});
  for (const pkg::Load& load : loads_of(firmware_image())) {
    drive(top->load_i, load);
    top.tick();
  }
  drive(top->load_i, pkg::Load{});
}

// The reset is as short as limp_top allows, and the firmware is not loaded again.
Trace reset_and_run(Top& top, std::uint64_t cycles = kMostCycles) {
  DaisyDevice device(kProgram);
  top.reset();
  Trace trace;
  while (top->outcome_o == pkg::kOutcomeRunning && top.cycle() < cycles) {
    serve_ports(*top, device);
    top.tick();
    if (top->phase_o != pkg::kPhaseRun && trace.collection_cycles++ == 0) {
      trace.first_collection = top.cycle();
    }
    trace.second_lpe_words += sample<pkg::LpeEvents>(top->lpe_events_o[1]).executed;
  }
  trace.output = device.output();
  trace.cycles = top.cycle();
  trace.halted = top->outcome_o == pkg::kOutcomeHalted;
  return trace;
}

Trace run_from_zeros() {
  Top top;
  power_on(top);
  const Trace trace = reset_and_run(top);
  REQUIRE(trace.halted);
  REQUIRE(trace.output == "21\n");
  REQUIRE(trace.collection_cycles > 0);
  REQUIRE(trace.second_lpe_words > 0);
  return trace;
}

const Trace& normal_run() {
  static const Trace kNormal = run_from_zeros();
  return kNormal;
}

void check_is_normal(const Trace& trace) {
  CHECK(trace.halted);
  CHECK(trace.output == normal_run().output);
  CHECK(trace.cycles == normal_run().cycles);
  CHECK(trace.collection_cycles == normal_run().collection_cycles);
  CHECK(trace.second_lpe_words == normal_run().second_lpe_words);
}

}  // namespace

TEST_CASE("each seed gives the registers other values before reset") {
  std::set<unsigned> results;
  for (int seed = 1; seed <= 8; ++seed) {
    Top top(seed);
    top->rst_ni = 0;
    top.settle();
    results.insert(top->result_o);
  }
  CHECK(results.size() > 4);
}

TEST_CASE("a machine that starts from random bits takes the cycles of one that starts from zeros") {
  const int seed = GENERATE(range(1, 5));
  CAPTURE(seed);
  Top top(seed);
  power_on(top);
  check_is_normal(reset_and_run(top));
}

TEST_CASE("a second reset, at any stage of a run, starts it afresh") {
  const Trace& normal = normal_run();
  const std::uint64_t cycles = GENERATE_COPY(normal.cycles / 2, normal.first_collection + 50,
                                             normal.cycles * 7 / 8, normal.cycles);
  CAPTURE(cycles);
  Top top(static_cast<int>(cycles));
  power_on(top);
  REQUIRE(reset_and_run(top, cycles).cycles == cycles);
  check_is_normal(reset_and_run(top));
}

}  // namespace limp
