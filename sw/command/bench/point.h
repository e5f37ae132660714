// One run of one benchmark on one machine.
#pragma once

#include <atomic>
#include <string>

#include "sw/command/bench/bench_report.h"
#include "sw/command/run/sources.h"
#include "sw/engine/bindings.h"

namespace limp::command {

// A benchmark as the machine reads it.
class BenchProgram {
 public:
  // Shows any syntax error, and then throws Failure.
  BenchProgram(const bench::Benchmark& benchmark, const std::atomic<bool>& interrupt);

  // Throws Failure unless it ends well, with its answer if it has one. Any thread may call this.
  [[nodiscard]] Measurement measure(RunOptions options) const;

 private:
  const bench::Benchmark* benchmark_;
  Sources sources_;
  Bindings bindings_;
};

}  // namespace limp::command
