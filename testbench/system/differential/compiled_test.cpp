// Compiled programs on the RTL, against the interpreter on the native engine.
#include <exception>
#include <random>

#include "sw/engine/string_device.h"
#include "testbench/firmware/language/run_compiled.h"
#include "testbench/firmware/language/run_daisy.h"
#include "testbench/support/catch.h"
#include "testbench/system/differential/generator.h"
#include "testbench/system/differential/machines.h"
#include "testbench/system/differential/shrink.h"

namespace limp::test {
namespace {

// A program that is longer, or takes the native engine longer to read and run, is drawn again.
constexpr std::size_t kMostBytes = 4000;
constexpr std::uint64_t kMostSteps = 120'000;

struct Trial {
  RunConfig machine;
  int control_store = compiler::kLargestControlStore;
};

struct Outcome {
  Ending ending = Ending::kAssertionFailed;
  int status = 0;
  std::string output;
  std::string detail;
  bool collected = false;
  bool is_compiled = false;
  bool is_partly_interpreted = false;

  bool is_answer() const { return ending == Ending::kHalted && status < 2; }
  bool agrees_with(const Outcome& other) const {
    return ending == other.ending && status == other.status && output == other.output;
  }
  std::string text() const {
    return "(ending " + std::to_string(static_cast<int>(ending)) + ", status " +
           std::to_string(status) + ") " + detail + "\n" + output;
  }
};

Trial trial_for(std::uint32_t seed, bool may_speculate) {
  std::mt19937 random(seed + 1);
  Trial trial{random_machine(seed)};
  RunConfig& machine = trial.machine;
  machine.max_cycles = 100 * kMostSteps;
  machine.nodes = random() % 6 == 0 ? 4 : 1;
  machine.assertions = random() % 4 == 0;
  if (random() % 4 != 0) machine.stall_percent = 0;
  machine.heap = 1U << 15;
  machine.processes = 1U << 12;
  if (!may_speculate) {
    machine.forks = machine.lookahead = machine.sergeant = machine.speculative_cons = false;
  }
  if (random() % 5 == 0) trial.control_store = firmware_words() + static_cast<int>(random() % 1000);
  return trial;
}

Outcome interpreted(const std::string& program, const Trial& trial) {
  RunConfig config = trial.machine;
  config.max_cycles = kMostSteps;
  const Run run = run_daisy(Engine::kNative, {program}, config);
  return {run.result.ending, run.result.status, run.output, run.result.detail};
}

Outcome compiled_on(const std::string& program, const Trial& trial) {
  DaisyDevice device(program);
  try {
    const auto [result, compilation] = run_compiled(trial.machine, device, trial.control_store);
    REQUIRE(compilation.image.words.size() <= static_cast<std::size_t>(trial.control_store));
    return {result.ending,
            result.status,
            device.output(),
            result.detail,
            result.stats.collections > 0,
            compilation.compiled_words > 0,
            !compilation.interpreted.empty()};
  } catch (const std::exception& error) {
    return {Ending::kAssertionFailed, 0, "", error.what()};
  }
}

// Storage starts too small for most programs, and doubles until this one fits. So it collects
// often.
Outcome compiled(const std::string& program, const Trial& trial) {
  Trial tight = trial;
  tight.machine.heap = (256 + trial.machine.seed % 128) / trial.machine.nodes + 64;
  tight.machine.processes = 64 + trial.machine.seed % 32;
  while (tight.machine.heap < trial.machine.heap &&
         tight.machine.processes < trial.machine.processes) {
    const Outcome outcome = compiled_on(program, tight);
    if (outcome.ending == Ending::kOutOfCells) {
      tight.machine.heap *= 2;
    } else if (outcome.ending == Ending::kOutOfProcesses) {
      tight.machine.processes *= 2;
    } else {
      return outcome;
    }
  }
  return compiled_on(program, trial);
}

std::string comparison(const std::string& program, const Trial& trial) {
  return program + "-- interpreted " + interpreted(program, trial).text() + "-- compiled " +
         compiled(program, trial).text();
}

// On a failure, it shows the program and a small one that fails in the same way.
Outcome check_compiled(const std::string& program, const Trial& trial, const Outcome& expected) {
  const Outcome actual = compiled(program, trial);
  if (actual.agrees_with(expected)) return actual;
  const std::string small = shrink(program, [&](const std::string& candidate) {
    const Outcome reference = interpreted(candidate, trial);
    if (!reference.is_answer()) return false;
    const Outcome outcome = compiled(candidate, trial);
    return outcome.ending == actual.ending && !outcome.agrees_with(reference);
  });
  FAIL(describe(trial.machine) << ", control store " << trial.control_store << "\n"
                               << comparison(program, trial) << "-- shrunk\n"
                               << comparison(small, trial));
  return actual;
}

}  // namespace

TEST_CASE("a compiled program prints what the interpreter does, and has its exit status") {
  constexpr std::uint32_t kRedraw = 1U << 24;
  const auto [first, count] = seeds(200);
  std::uint32_t redrawn = 0;
  std::uint32_t erroneous = 0;
  std::uint32_t collected = 0;
  std::uint32_t wholly_compiled = 0;
  std::uint32_t mixed = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    for (std::uint32_t draw = seed;; draw += kRedraw, ++redrawn) {
      const auto [program, may_speculate] = generate_recursive_program(draw);
      if (program.size() > kMostBytes) continue;
      const Trial trial = trial_for(seed, may_speculate);
      INFO("LIMP_PROGRAM=" << seed << "\n" << program);
      const Outcome expected = interpreted(program, trial);
      if (expected.ending == Ending::kCycleLimit) continue;
      REQUIRE(expected.is_answer());
      const Outcome actual = check_compiled(program, trial, expected);
      erroneous += expected.status;
      collected += actual.collected ? 1 : 0;
      if (actual.is_compiled) ++(actual.is_partly_interpreted ? mixed : wholly_compiled);
      break;
    }
  }
  if (count < 100) return;
  // Agreement would mean little if the programs were all errons, or all left to the interpreter.
  CHECK(redrawn <= count);
  CHECK(erroneous >= count / 10);
  CHECK(erroneous <= count - count / 3);
  CHECK(collected >= count / 3);
  CHECK(wholly_compiled >= count / 3);
  CHECK(mixed >= count / 20);
}

TEST_CASE("the shrinker keeps only what a failure needs") {
  const auto divides_by_zero = [](const std::string& program) {
    const Outcome outcome = interpreted(program, {large_config()});
    return outcome.is_answer() && outcome.output.find("divide-by-zero") != std::string::npos;
  };
  CHECK(shrink("Unused = [1 2]\ninc:7\n[4 (\\X. X):add:[5 div:[inc:8 0]]]\n", divides_by_zero) ==
        "div:[1 0]\n");
}

}  // namespace limp::test
