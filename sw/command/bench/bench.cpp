#include "sw/command/bench/bench.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <iostream>
#include <thread>

#include "sw/command/bench/bench_report.h"
#include "sw/command/bench/point.h"
#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"
#include "sw/host/signals.h"
#include "systemc/fast/thread_pool.h"

namespace limp::command {
namespace {

// SystemC has one kernel in a process.
int jobs_for(const BenchOptions& options) {
  const RunConfig& machine = options.runs.front().config;
  if (machine.kernel == Kernel::kSystemC) return 1;
  const int filling = std::max(fast::usable_cores() / std::max(machine.threads, 1), 1);
  const auto points = static_cast<int>(options.programs.size() * options.runs.size());
  return std::min(options.jobs != 0 ? options.jobs : filling, points);
}

// Runs every program on every machine, in order, several at once.
class Runs {
 public:
  Runs(const std::vector<BenchProgram>& programs, const std::vector<RunOptions>& runs, int jobs) {
    for (const BenchProgram& program : programs) {
      for (RunOptions run : runs) {
        RunConfig& machine = run.config;
        machine.interrupt = &stop_;
        if (jobs > 1 && machine.threads == 0) machine.threads = 1;
        auto& point = points_.emplace_back([&program, run] { return program.measure(run); });
        results_.push_back(point.get_future());
      }
    }
    for (int job = 0; job < jobs; ++job) workers_.emplace_back([this] { work(); });
  }
  Runs(const Runs&) = delete;
  Runs& operator=(const Runs&) = delete;
  ~Runs() {
    next_ = points_.size();
    stop_ = true;
    for (std::thread& worker : workers_) worker.join();
  }

  [[nodiscard]] std::size_t size() const { return results_.size(); }

  // Waits for a run, and throws what it threw.
  Measurement result(std::size_t number, const std::atomic<bool>& interrupt) {
    constexpr std::chrono::milliseconds kGlance{50};
    while (results_[number].wait_for(kGlance) != std::future_status::ready) {
      if (interrupt) stop_ = true;
    }
    return results_[number].get();
  }

 private:
  void work() {
    for (std::size_t number = next_++; number < points_.size(); number = next_++) points_[number]();
  }

  std::vector<std::packaged_task<Measurement()>> points_;
  std::vector<std::future<Measurement>> results_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> stop_ = false;
  std::vector<std::thread> workers_;
};

// Returns early if nobody reads the table any more.
void measure_all(const BenchOptions& options, BenchReport& report, Outputs& outputs) {
  const auto show = [&](const std::string& line) {
    return options.json || (outputs.write(outputs.standard(), line) && outputs.flush());
  };
  const std::atomic<bool>& interrupt = catch_interrupts();
  std::vector<BenchProgram> programs;
  programs.reserve(options.programs.size());
  for (const bench::Benchmark& benchmark : options.programs) {
    programs.emplace_back(benchmark, interrupt);
  }
  if (!show(report.heading())) return;
  Runs runs(programs, options.runs, jobs_for(options));
  for (std::size_t number = 0; number < runs.size(); ++number) {
    report.add(runs.result(number, interrupt));
    if (!show(report.last_row())) return;
  }
  show(report.summary());
}

}  // namespace

int run_benchmarks(const BenchOptions& options) {
  Outputs outputs;
  BenchReport report(options.programs, options.runs.front().compile);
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
