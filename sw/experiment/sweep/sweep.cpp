#include "sw/experiment/sweep/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "sw/experiment/sweep/local.h"
#include "sw/experiment/sweep/slurm.h"
#include "sw/experiment/sweep/summary.h"
#include "sw/host/exit_status.h"
#include "sw/host/signals.h"

namespace limp::experiment {
namespace {

constexpr int kExitSomePointFailed = 1;

void refuse_if(bool is_wrong, const char* message) {
  if (is_wrong) throw Failure(kExitBadInput, message);
}

void check_options(const SweepOptions& options) {
  refuse_if(options.programs.empty() && options.expressions.empty(),
            "nothing to sweep: give a FILE or -e EXPR");
  refuse_if(options.rerun && options.restart,
            "--rerun keeps rows that --restart discards; give one");
  refuse_if(options.no_run && (options.rerun || options.restart),
            "--no-run leaves the rows as they are; give it without --rerun or --restart");
  refuse_if(options.no_chart && !options.chart.empty(), "give --chart or --no-chart, not both");
  refuse_if(!options.sbatch.empty() && !options.slurm, "--sbatch needs --slurm");
}

std::vector<Axis> axes_of(const SweepOptions& options) {
  std::vector<Axis> axes = {{Axis::Kind::kProgram, "", options.programs}};
  for (std::string& program : axes[0].values) {
    refuse_if(program.empty(), "'': expected the name of a file");
    // Or `limp run` would take it for an option.
    if (program.size() > 1 && program[0] == '-') program.insert(0, "./");
  }
  if (options.programs.empty()) axes[0].values = {""};
  const auto add_if_given = [&axes](const Axis& axis) {
    if (!axis.values.empty()) axes.push_back(axis);
  };
  add_if_given({Axis::Kind::kExpression, "-e", options.expressions});
  add_if_given({Axis::Kind::kOption, "--language", options.languages});
  add_if_given({Axis::Kind::kOption, "--demand", options.demands});
  for (const Axis& axis : options.machine) add_if_given(axis);
  return axes;
}

// Empty if there is to be none.
std::string chart_path(const SweepOptions& options) {
  if (options.no_chart || !options.chart.empty()) return options.chart;
  return std::filesystem::path(options.csv).replace_extension(".svg");
}

void check_paths(const Grid& grid, const std::string& csv, const std::string& chart) {
  for (const std::string& program : grid.axes().front().values) {
    for (const std::string& file : grid.files(program)) {
      check_distinct("--csv", csv, "a file that the sweep reads", file);
      if (!chart.empty()) check_distinct("--chart", chart, "a file that the sweep reads", file);
    }
  }
  if (chart.empty()) return;
  check_distinct("--chart", chart, "the CSV", csv);
  // Where the CSV cannot go either, that is the better complaint.
  std::error_code ignored;
  if (!std::filesystem::exists(csv, ignored) &&
      std::filesystem::path(chart).parent_path() == std::filesystem::path(csv).parent_path()) {
    check_replaceable("--csv", csv, "");
  }
  check_chart_path(chart);
}

void present(const Summary& summary, const std::string& chart, bool chart_was_named) {
  const std::vector<Panel> panels = summary.panels();
  Words tables;
  for (const Panel& panel : panels) tables.push_back(table(panel));
  write_file("-", join(tables, "\n"));
  if (chart.empty()) return;
  try {
    draw_chart(chart, panels);
  } catch (const Failure& failure) {
    const std::string message =
        fmt::format("{}\nThe rows are kept, and the same command draws them.", failure.what());
    if (chart_was_named) throw Failure(failure.status(), message);
    std::cerr << "limp: " << message << "\n";
  }
}

Resumption resumption_of(const SweepOptions& options) {
  if (options.no_run) return Resumption::kShow;
  if (options.restart) return Resumption::kRestart;
  return options.rerun ? Resumption::kRerun : Resumption::kContinue;
}

void describe_stored_rows(const Results& results) {
  if (results.rows().empty() && !results.is_closed()) return;
  std::cerr << fmt::format("limp: {} has {} of the {} points\n", results.path(),
                           results.rows().size(), results.grid().points().size());
  if (results.change().empty()) return;
  std::cerr << fmt::format(
      "limp: note: these rows were measured before {} changed; --rerun measures them again\n",
      results.change());
}

void run_missing_points(Results& results, const SweepOptions& options) {
  const SlurmLimits limits = options.slurm ? ask_slurm_for_limits(options.sbatch) : SlurmLimits{};
  results.prepare_to_record();
  catch_interrupts();
  if (options.slurm) {
    run_on_slurm(results, {options.csv, options.sbatch, options.jobs, options.restart}, limits);
  } else {
    run_locally(results, options.jobs);
  }
  results.sort();
}

}  // namespace

int run_sweep(const SweepOptions& options, const RunCommand& command) {
  check_options(options);
  const Grid grid(axes_of(options), options.inputs, command);
  const std::string chart = chart_path(options);
  check_paths(grid, options.csv, chart);
  Results results(grid);
  results.open(options.csv, resumption_of(options));
  const Summary summary(results, options.x, values_of("--y", options.y));

  const std::size_t total = grid.points().size();
  describe_stored_rows(results);
  if (!results.is_closed()) run_missing_points(results, options);
  if (const int signal = interrupting_signal()) {
    std::cerr << fmt::format(
        "limp: interrupted after {} of {} points; {} goes on from there\n", results.rows().size(),
        total, options.restart ? "without --restart, the same command" : "the same command");
    return kExitSignalBase + signal;
  }

  present(summary, chart, !options.chart.empty());
  const auto failed =
      std::count_if(results.rows().begin(), results.rows().end(),
                    [&](const auto& row) { return results.has_failed(row.second); });
  if (failed == 0) return kExitDone;
  std::cerr << fmt::format("limp: {} of {} points failed; {} has each one's cause\n", failed, total,
                           options.csv);
  return kExitSomePointFailed;
}

}  // namespace limp::experiment
