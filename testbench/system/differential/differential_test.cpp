// LIMP_FULL=1 asks for the long run, and LIMP_PROGRAM=N for program N alone, or with
// LIMP_PROGRAMS=C for C programs from there.
#include <cstdlib>
#include <random>
#include <sstream>

#include "testbench/firmware/language/run_daisy.h"
#include "testbench/support/catch.h"
#include "testbench/support/full_run.h"
#include "testbench/system/differential/generator.h"

namespace limp::test {
namespace {

constexpr std::uint32_t kFullPrograms = 10'000;

struct Seeds {
  std::uint32_t first;
  std::uint32_t count;
};

Seeds seeds(std::uint32_t quick_count) {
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

void require_same_answer(const Run& actual, const Run& expected) {
  INFO(actual.result.detail << expected.diagnostics);
  REQUIRE(expected.result.ending == Ending::kHalted);
  REQUIRE(expected.result.status < 2);
  REQUIRE(actual.result.ending == Ending::kHalted);
  REQUIRE(actual.output == expected.output);
  REQUIRE(actual.result.status == expected.result.status);
}

// The generator's formals are a type's letter and a digit.
std::string with_unstable_formals(std::string program) {
  for (const char type : {'n', 't', 'l', 's', 'f'}) {
    for (const char digit : {'0', '1', '2'}) program += std::string{type, digit} + " = 0\n";
  }
  return program;
}

}  // namespace

TEST_CASE("the RTL and the native engine agree on generated programs") {
  const auto [first, count] = seeds(24);
  std::uint32_t collected = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const std::string program = generate_program(seed);
    const RunConfig machine = random_machine(seed);
    INFO("LIMP_PROGRAM=" << seed << " on " << describe(machine) << "\n" << program);
    const Run native = run_daisy(Engine::kNative, {program}, large_config());
    const Run rtl = run_daisy(Engine::kRtl, {program}, machine);
    require_same_answer(rtl, native);
    REQUIRE(rtl.diagnostics == native.diagnostics);
    require_same_answer(run_daisy(Engine::kNative, {program}, machine), native);
    collected += rtl.result.stats.collections > 0 ? 1 : 0;
  }
  CHECK(collected >= count / 2);
}

// Both engines run one firmware, so they cannot check its resolver. This does: with no stable name,
// nothing is fused, evaluated in place or taken early.
TEST_CASE("what the resolver assumes changes no generated program's output") {
  const auto [first, count] = seeds(1000);
  std::uint32_t erroneous = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const std::string program = generate_program(seed);
    INFO("LIMP_PROGRAM=" << seed << "\n" << program);
    const Run resolved = run_daisy(Engine::kNative, {program}, large_config());
    const std::string general = with_unstable_formals(with_unstable_primitives(program));
    require_same_answer(run_daisy(Engine::kNative, {general}, large_config()), resolved);
    erroneous += resolved.result.status;
  }
  // Errons end a computation early, so programs that are full of them would test little.
  CHECK(erroneous >= count / 10);
  CHECK(erroneous <= count - count / 3);
}

}  // namespace limp::test
