// Compiled programs on the RTL, against the interpreter on the native engine.
#include <algorithm>
#include <iostream>
#include <random>
#include <stdexcept>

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
constexpr std::uint32_t kMostCells = 1U << 15;
constexpr std::uint32_t kMostRecords = 1U << 12;

struct Trial {
  RunConfig machine;
  int control_store = compiler::kLargestControlStore;
};

struct Outcome {
  Ending ending = Ending::kAssertionFailed;
  int status = 0;
  std::string output;
  std::string detail;
  RunStats stats{};
  std::uint32_t bytes_to_read = 0;  // which take about as many cells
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
  machine.max_cycles = 40 * kMostSteps;
  machine.nodes = random() % 8 == 0 ? 4 : 1;
  machine.assertions = random() % 6 == 0;
  if (random() % 4 != 0) machine.stall_percent = 0;
  if (!may_speculate) {
    machine.forks = machine.lookahead = machine.sergeant = machine.speculative_cons = false;
  }
  if (random() % 12 == 0)
    trial.control_store = firmware_words() + static_cast<int>(random() % 1500);
  return trial;
}

Outcome interpreted(const std::string& program, const Trial& trial) {
  RunConfig config = trial.machine;
  config.max_cycles = kMostSteps;
  config.heap = kMostCells;
  config.processes = kMostRecords;
  const Run run = run_daisy(Engine::kNative, {program}, config);
  return {run.result.ending, run.result.status, run.output, run.result.detail};
}

Outcome compiled(const std::string& program, const Trial& trial) {
  DaisyDevice device(program);
  try {
    const auto [result, compilation] = run_compiled(trial.machine, device, trial.control_store);
    if (compilation.image.words.size() > static_cast<std::size_t>(trial.control_store)) {
      throw std::length_error("the words overflow the control store");
    }
    Outcome outcome{result.ending, result.status, device.output(), result.detail, result.stats};
    for (const std::string& text : compilation.texts) outcome.bytes_to_read += text.size();
    outcome.is_compiled = compilation.compiled_words > 0;
    outcome.is_partly_interpreted = !compilation.interpreted.empty();
    return outcome;
  } catch (const std::exception& error) {
    return {Ending::kAssertionFailed, 0, "", error.what()};
  }
}

// Storage starts too small for most programs, and grows until this one fits, so that it collects
// often. The trial is left with the sizes that were used.
Outcome compiled_in_little_storage(const std::string& program, Trial& trial) {
  RunConfig& machine = trial.machine;
  machine.heap = (192 + machine.seed % 128) / machine.nodes + 64;
  machine.processes = 48 + machine.seed % 32;
  for (;;) {
    const Outcome outcome = compiled(program, trial);
    const bool thrashed = outcome.ending == Ending::kCycleLimit &&
                          outcome.stats.collection_cycles > outcome.stats.cycles / 2;
    const bool wants_cells = thrashed || outcome.ending == Ending::kOutOfCells;
    const bool wants_records = thrashed || outcome.ending == Ending::kOutOfProcesses;
    if (!wants_cells && !wants_records) return outcome;
    if (machine.heap >= kMostCells || machine.processes >= kMostRecords) return outcome;
    if (wants_cells) machine.heap = std::max(2 * machine.heap, outcome.bytes_to_read);
    if (wants_records) machine.processes *= 3;
  }
}

// Catch would wrap the lines, and the text would no longer be the program.
void show(const std::string& title, const std::string& program, const Trial& trial) {
  std::cerr << "-- " << title << "\n"
            << program << "-- interpreted " << interpreted(program, trial).text() << "-- compiled "
            << compiled(program, trial).text() << '\n';
}

// A failure shows the program, and then a small one that fails in the same way.
Outcome check_compiled(const std::string& program, Trial trial, const Outcome& expected) {
  const Outcome actual = compiled_in_little_storage(program, trial);
  if (actual.agrees_with(expected)) return actual;
  show(describe(trial.machine) + ", control store " + std::to_string(trial.control_store), program,
       trial);
  const auto still_fails = [&](const std::string& candidate) {
    const Outcome reference = interpreted(candidate, trial);
    if (!reference.is_answer()) return false;
    const Outcome outcome = compiled(candidate, trial);
    return outcome.ending == actual.ending && !outcome.agrees_with(reference);
  };
  show("shrunk", shrink(program, still_fails), trial);
  FAIL("the compiled program differs, as shown above");
  return actual;
}

}  // namespace

TEST_CASE("a compiled program prints what the interpreter does, and has its exit status") {
  constexpr std::uint32_t kQuickPrograms = 80;
  constexpr std::uint32_t kRedraw = 1U << 24;
  const auto [first, count] = seeds(kQuickPrograms);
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
      collected += actual.stats.collections > 0 ? 1 : 0;
      if (actual.is_compiled) ++(actual.is_partly_interpreted ? mixed : wholly_compiled);
      break;
    }
  }
  if (count < kQuickPrograms) return;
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
