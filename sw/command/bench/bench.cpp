#include "sw/command/bench/bench.h"

#include <fmt/core.h>

#include <chrono>
#include <iostream>

#include "sw/command/bench/bench_report.h"
#include "sw/command/run/verdict.h"
#include "sw/engine/string_device.h"
#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"
#include "sw/host/signals.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/rtl_engine.h"

namespace limp::command {
namespace {

// Far more than any benchmark takes, so that a fault in the firmware cannot hang CI.
constexpr std::uint64_t kCycleLimit = 100'000'000;

// Throws Failure unless the program gives its answer.
Measurement measure(const bench::Benchmark& benchmark, const RunOptions& options) {
  DaisyDevice device(benchmark.source);
  const auto start = std::chrono::steady_clock::now();
  const RunResult result = run_rtl(options.config, firmware_image(), device);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  const std::string nodes = std::to_string(options.config.nodes);
  const std::string run = fmt::format("{} with --nodes {}", benchmark.name, nodes);
  const Verdict verdict = verdict_on(result, options, {"bench", benchmark.name, "--nodes", nodes});
  if (result.ending != Ending::kHalted) {
    throw Failure(static_cast<ExitStatus>(verdict.status), run + ": " + verdict.message);
  }
  if (device.output() != benchmark.answer + "\n") {
    throw Failure(kExitInternal, fmt::format("{} should print {}, but printed: {}", run,
                                             benchmark.answer, device.output()));
  }
  return {&benchmark, options.config.nodes, result.stats.eval_cycles, result.stats.cycles,
          elapsed.count()};
}

// Returns early if nobody reads the table any more.
void measure_all(const BenchOptions& options, BenchReport& report, Outputs& outputs) {
  const auto show = [&](const std::string& line) {
    return options.json || (outputs.write(outputs.standard(), line) && outputs.flush());
  };
  RunOptions run;
  const std::atomic<bool>& interrupt = catch_interrupts();
  if (!show(report.heading())) return;
  for (const bench::Benchmark* benchmark : options.programs) {
    for (const RunConfig& machine : options.machines) {
      run.config = machine;
      run.config.max_cycles = kCycleLimit;
      run.config.interrupt = &interrupt;
      report.add(measure(*benchmark, run));
      if (!show(report.last_row())) return;
    }
  }
  show(report.means());
}

}  // namespace

int run_benchmarks(const BenchOptions& options) {
  Outputs outputs;
  BenchReport report;
  int status = kExitDone;
  try {
    measure_all(options, report, outputs);
  } catch (const Failure& failure) {
    std::cerr << "limp: " << failure.what() << "\n";
    status = failure.status();
  }
  if (options.json) outputs.write(outputs.standard(), report.json());
  outputs.finish();
  return status;
}

}  // namespace limp::command
