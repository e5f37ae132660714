#include "sw/command/bench/point.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "sw/command/run/compiling.h"
#include "sw/command/run/syntax_check.h"
#include "sw/command/run/verdict.h"
#include "sw/engine/string_device.h"
#include "sw/guest/reports.h"
#include "sw/host/exit_status.h"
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

std::vector<std::string> options_as_words(const RunOptions& options) {
  std::vector<std::string> words = {"--nodes", std::to_string(options.config.nodes)};
  if (options.compile) words.emplace_back("--compile");
  if (options.control_store != kMostWords) {
    words.insert(words.end(), {"--control-store", std::to_string(options.control_store)});
  }
  return words;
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

Measurement BenchProgram::measure(RunOptions options) const {
  const bool is_users = benchmark_->group == bench::kUsersGroup;
  if (!is_users) options.config.max_cycles = kCycleLimit;
  const compiler::Compilation program = compile_for(options, sources_);
  Bindings bindings = bindings_;
  program.prepare(options.config, bindings);
  DaisyDevice device(program.texts, bindings);
  const auto start = std::chrono::steady_clock::now();
  const RunResult result = run_rtl(options.config, program.image, device);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  std::vector<std::string> arguments = options_as_words(options);
  const std::string run = fmt::format("{} with {}", benchmark_->name, fmt::join(arguments, " "));
  if (result.ending != Ending::kHalted) {
    arguments.insert(arguments.begin(), {"bench", benchmark_->name});
    const Verdict verdict = verdict_on(result, options, arguments);
    throw Failure(static_cast<ExitStatus>(verdict.status), run + ": " + verdict.message);
  }
  const ExitStatus blame = is_users ? kExitErron : kExitInternal;
  if (result.status != 0) throw Failure(blame, run + " ends in an error, which 'limp run' shows");
  const std::string printed = plain_lines_of(device.output());
  if (benchmark_->answer && printed != plain_lines_of(*benchmark_->answer)) {
    throw Failure(blame, fmt::format("{} should print {}, but printed: {}", run,
                                     plain_lines_of(*benchmark_->answer), printed));
  }
  return {benchmark_,          options.config.nodes, result.stats.eval_cycles,
          result.stats.cycles, elapsed.count(),      program.compiled_words};
}

}  // namespace limp::command
