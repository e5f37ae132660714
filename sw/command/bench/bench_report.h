// What `limp bench` prints: a table as the runs end, or JSON after the last.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sw/bench/suite.h"

namespace limp::command {

struct Measurement {
  const bench::Benchmark* benchmark = nullptr;
  int nodes = 1;
  std::uint64_t eval_cycles = 0;
  std::uint64_t cycles = 0;
  double host_seconds = 0;  // of wall time
};

class BenchReport {
 public:
  // A speed-up is over the program's run on one node, so add that first.
  void add(const Measurement& run) { runs_.push_back(run); }

  [[nodiscard]] static std::string heading();
  [[nodiscard]] std::string last_row() const;
  [[nodiscard]] std::string means() const;
  [[nodiscard]] std::string json() const;

 private:
  [[nodiscard]] std::optional<double> speed_up(const Measurement& run) const;

  std::vector<Measurement> runs_;
};

}  // namespace limp::command
