// What `limp bench` prints: a table as the runs end, or JSON after the last.
#pragma once

#include <cstdint>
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
  std::size_t compiled_words = 0;
};

class BenchReport {
 public:
  BenchReport(const std::vector<bench::Benchmark>& programs, bool is_compiled);

  // A speed-up is over the program's run on one node, so add that first.
  void add(const Measurement& run) { runs_.push_back(run); }

  [[nodiscard]] std::string heading() const;
  [[nodiscard]] std::string last_row() const;
  // Each group's geometric means and worst cases.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string json() const;

 private:
  // A compiled table has one more column.
  [[nodiscard]] std::string line_of(const std::string& row, const std::string& words) const;

  std::size_t name_width_;
  bool is_compiled_;
  std::vector<Measurement> runs_;
};

}  // namespace limp::command
