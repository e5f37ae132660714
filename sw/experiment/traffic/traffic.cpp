#include "sw/experiment/traffic/traffic.h"

#include <fmt/core.h>

#include "sw/experiment/chart.h"
#include "sw/experiment/csv.h"
#include "sw/experiment/files.h"
#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"

namespace limp::experiment {
namespace {

const Words kColumns = {"nodes",      "pattern", "load",        "offered",
                        "throughput", "latency", "latency_p99", "network_latency"};
// The same in every row, so the table leaves them out.
const Words kSettings = {"hot_share", "seed", "warm_up", "cycles"};
constexpr std::size_t kLatencyColumn = 5;

std::string csv_heading() {
  Words names = kColumns;
  names.emplace_back("saturated");
  names.insert(names.end(), kSettings.begin(), kSettings.end());
  return csv_line(names);
}

const std::string& name_of(Pattern pattern) { return pattern_names()[static_cast<int>(pattern)]; }

bool has_latency(const Carriage& carriage) {
  return carriage.messages > 0 && !carriage.is_saturated;
}

Words figures(const Workload& workload, const Carriage& carriage) {
  return {std::to_string(workload.nodes),
          name_of(workload.pattern),
          fmt::format("{}", workload.load),
          fmt::format("{:.3f}", carriage.offered),
          fmt::format("{:.3f}", carriage.throughput),
          has_latency(carriage) ? fmt::format("{:.2f}", carriage.latency) : "",
          has_latency(carriage) ? std::to_string(carriage.latency_p99) : "",
          carriage.messages > 0 ? fmt::format("{:.2f}", carriage.network_latency) : ""};
}

std::string table_line(const Words& row) {
  return fmt::format("{:>5}  {:<12}  {:>5}  {:>7}  {:>10}  {:>9}  {:>11}  {:>15}\n", row[0], row[1],
                     row[2], row[3], row[4], row[5], row[6], row[7]);
}

// The table and the CSV, a row at a time.
class Report {
 public:
  explicit Report(const std::string& csv)
      : table_(csv == "-" ? nullptr : &outputs_.standard()),
        csv_(csv.empty() ? nullptr : &outputs_.open(csv)) {
    write(table_line(kColumns), csv_heading());
  }

  void add(const Workload& workload, const Carriage& carriage) {
    Words shown = figures(workload, carriage);
    Words row = shown;
    row.insert(row.end(), {carriage.is_saturated ? "yes" : "no",
                           fmt::format("{}", workload.hot_share), std::to_string(workload.seed),
                           std::to_string(workload.warm_up), std::to_string(workload.cycles)});
    if (carriage.is_saturated) shown[kLatencyColumn] = "saturated";
    write(table_line(shown), csv_line(row));
  }

  // Whether the reader of standard output has left, and there is no other file.
  [[nodiscard]] bool is_unread() {
    return (table_ == nullptr || csv_ == nullptr) && !outputs_.standard().flush();
  }

 private:
  void write(const std::string& shown, const std::string& row) {
    if (table_ != nullptr) outputs_.write(*table_, shown);
    if (csv_ != nullptr) outputs_.write(*csv_, row);
    outputs_.finish();
  }

  Outputs outputs_;
  OutputFile* table_;
  OutputFile* csv_;
};

}  // namespace

int run_traffic(const TrafficOptions& options) {
  if (!options.csv.empty()) check_replaceable("--csv", options.csv, csv_heading());
  if (!options.chart.empty()) check_chart_path(options.chart);
  if (!options.csv.empty() && !options.chart.empty()) {
    check_distinct("--chart", options.chart, "the CSV", options.csv);
  }

  Panel latency{"offered load, messages a port a cycle", "latency, cycles", {}, {}};
  for (const double load : options.loads) latency.ticks.push_back(fmt::format("{}", load));
  Panel throughput = latency;
  throughput.y_label = "throughput, messages a port a cycle";

  Report report(options.csv);
  Workload workload = options.workload;
  for (const int nodes : options.nodes) {
    workload.nodes = nodes;
    for (const Pattern pattern : options.patterns) {
      workload.pattern = pattern;
      const std::string name = fmt::format("{}, N = {}", name_of(pattern), nodes);
      auto& latencies = latency.series.emplace_back(Series{name, {}}).values;
      auto& throughputs = throughput.series.emplace_back(Series{name, {}}).values;
      for (const double load : options.loads) {
        if (options.chart.empty() && report.is_unread()) return kExitDone;
        workload.load = load;
        const Carriage carriage = carry(workload);
        report.add(workload, carriage);
        latencies.push_back(has_latency(carriage) ? std::optional(carriage.latency) : std::nullopt);
        throughputs.emplace_back(carriage.throughput);
      }
    }
  }
  if (!options.chart.empty()) draw_chart(options.chart, {latency, throughput});
  return kExitDone;
}

}  // namespace limp::experiment
