#include "sw/command/bench/point.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "sw/command/run/syntax_check.h"
#include "sw/command/run/verdict.h"
#include "sw/engine/string_device.h"
#include "sw/guest/reports.h"
#include "sw/host/exit_status.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/rtl_engine.h"

namespace limp::command {
namespace {

// Far more than any of our own takes, so that a fault in the firmware cannot hang CI.
constexpr std::uint64_t kCycleLimit = 100'000'000;

// An answer's file may have been saved with other line ends.
std::string plain_lines_of(std::string text) {
  text.erase(std::remove(text.begin(), text.end(), '\r'), text.end());
  text.erase(text.find_last_not_of('\n') + 1);
  return text;
}

}  // namespace

BenchProgram::BenchProgram(const bench::Benchmark& benchmark, const std::atomic<bool>& interrupt)
    : benchmark_(&benchmark), sources_(sources_of(benchmark.file, benchmark.source)) {
  if (!sources_.originals.empty()) bindings_.outputs = 1 << guest::kReportOutput;
  const SyntaxCheck check = check_syntax(sources_, bindings_, &interrupt);
  if (!check.has_error) return;
  Diagnostics(sources_).write(check.diagnostics);
  throw Failure(kExitBadInput, benchmark.name + " cannot run");
}

Measurement BenchProgram::measure(const RunConfig& machine) const {
  const bool is_users = benchmark_->group == bench::kUsersGroup;
  RunOptions options;
  options.config = machine;
  if (!is_users) options.config.max_cycles = kCycleLimit;
  DaisyDevice device(sources_.texts, bindings_);
  const auto start = std::chrono::steady_clock::now();
  const RunResult result = run_rtl(options.config, firmware_image(), device);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  const std::string nodes = std::to_string(machine.nodes);
  const std::string run = fmt::format("{} with --nodes {}", benchmark_->name, nodes);
  if (result.ending != Ending::kHalted) {
    const Verdict verdict =
        verdict_on(result, options, {"bench", benchmark_->name, "--nodes", nodes});
    throw Failure(static_cast<ExitStatus>(verdict.status), run + ": " + verdict.message);
  }
  const ExitStatus blame = is_users ? kExitErron : kExitInternal;
  if (result.status != 0) throw Failure(blame, run + " ends in an error, which 'limp run' shows");
  const std::string printed = plain_lines_of(device.output());
  if (benchmark_->answer && printed != plain_lines_of(*benchmark_->answer)) {
    throw Failure(blame, fmt::format("{} should print {}, but printed: {}", run,
                                     plain_lines_of(*benchmark_->answer), printed));
  }
  return {benchmark_, machine.nodes, result.stats.eval_cycles, result.stats.cycles,
          elapsed.count()};
}

}  // namespace limp::command
