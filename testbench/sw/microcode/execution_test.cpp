// The programs in programs/ run natively and on the PMU, and must print the same.
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "sw/engine/string_device.h"
#include "systemc/rtl_engine.h"
#include "testbench/support/catch.h"
#include "testbench/sw/microcode/programs/programs.h"

namespace limp {

Image programs_image();
RunResult run_programs(const RunConfig& config, Device& device);

namespace {

using Operands = std::vector<std::pair<int, int>>;

RunConfig small_machine() {
  RunConfig config;
  config.heap = 512;
  config.processes = 64;
  config.max_cycles = 20'000'000;
  config.assertions = true;
  return config;
}

// Returns what both printed.
std::string run_both(programs::Program program, const Operands& operands,
                     const RunConfig& config = small_machine()) {
  std::string input;
  for (const auto& [a, b] : operands) {
    input += static_cast<char>(program);
    for (const int number : {a, b}) {
      for (int at = 0; at < 32; at += 8) input += static_cast<char>(number >> at);
    }
  }
  StringDevice host(input);
  StringDevice pmu(input);
  const RunResult expected = run_programs(config, host);
  const RunResult actual = run_rtl(config, programs_image(), pmu);
  INFO(actual.detail);
  REQUIRE(expected.ending == Ending::kHalted);
  REQUIRE(actual.ending == Ending::kHalted);
  CHECK(actual.status == static_cast<std::uint8_t>(operands.size()));
  CHECK_FALSE(pmu.output().empty());
  CHECK(pmu.output() == host.output());
  return pmu.output();
}

// Each value at the edge of some field, beside itself, another one and a random one.
Operands awkward_operands() {
  constexpr int kMin = std::numeric_limits<int>::min();
  constexpr int kMax = std::numeric_limits<int>::max();
  const std::vector<int> edges = {0,   1,   -1,  2,     -3,    5,      7,      8,     100,  127,
                                  128, 255, 256, 32767, 32768, -32768, -32769, 65536, kMin, kMax};
  std::mt19937 random(1);
  Operands operands = {{kMin, -1}, {kMax, 1}, {3, 7}, {3, 0}};
  for (const int edge : edges) {
    operands.emplace_back(edge, edge);
    operands.emplace_back(edge, edges[random() % edges.size()]);
    operands.emplace_back(static_cast<int>(random()), edge);
  }
  return operands;
}

void check(programs::Program program) { run_both(program, awkward_operands()); }

TEST_CASE("every operator gives what the host gives") { check(programs::kOperators); }
TEST_CASE("narrow integers wrap and extend as on the host") { check(programs::kNarrowTypes); }
TEST_CASE("constants of any size work as operands") { check(programs::kConstants); }
TEST_CASE("checked arithmetic agrees with the host") { check(programs::kCheckedArithmetic); }
TEST_CASE("dense and scattered switches find their cases") { check(programs::kSwitches); }
TEST_CASE("permuted arguments arrive with every register in use") { check(programs::kShuffles); }
TEST_CASE("structs, references and lambdas inline away") { check(programs::kAbstractions); }
TEST_CASE("strings and constant tables are read from the text store") { check(programs::kText); }
TEST_CASE("cells, stings and suspensions agree with the host") { check(programs::kCells); }
TEST_CASE("tests and switches on tags agree with the host") { check(programs::kTags); }
TEST_CASE("a random program agrees with the host") { check(programs::kGenerated); }

TEST_CASE("recursion is as deep as the process table") {
  RunConfig config = small_machine();
  config.processes = 4096;
  CHECK_THAT(run_both(programs::kRecursion, {{3000, 12}}, config), Catch::EndsWith("00000090\n"));
}

TEST_CASE("tail calls take no frames") {
  CHECK_THAT(run_both(programs::kTailCalls, {{3001, 1}}), Catch::StartsWith("00000000\n"));
}

TEST_CASE("a walk down a stream keeps none of it") {
  CHECK(run_both(programs::kStream, {{4096, 1}}) == "00000000\n00001001\nlist\n");
}

}  // namespace
}  // namespace limp
