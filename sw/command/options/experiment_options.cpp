#include "sw/command/options/experiment_options.h"

#include <filesystem>
#include <limits>
#include <memory>

#include "sw/command/options/machine_options.h"
#include "sw/command/options/option_types.h"
#include "sw/command/run/stats_file.h"
#include "sw/experiment/sweep/sweep.h"
#include "sw/experiment/traffic/traffic.h"

namespace limp::command {
namespace {

using experiment::Axis;
using experiment::SweepOptions;
using experiment::TrafficOptions;
using experiment::values_of;
using experiment::Words;

constexpr std::size_t kMostJobs = 100'000;
constexpr std::uint32_t kMostTrafficCycles = 1'000'000;

// A flag's list is optional, so the word after it may be a program.
Words flag_values(const std::string& name, const std::string& text, Words& programs) {
  if (text.empty()) return {"on"};
  const Words values = experiment::split(text, ',');
  const auto is_setting = [](const std::string& word) { return word == "on" || word == "off"; };
  if (std::all_of(values.begin(), values.end(), is_setting)) return values_of(name, text);
  std::error_code ignored;
  if (!std::filesystem::exists(text, ignored)) refuse(name, text, "on, off, off,on or a program");
  programs.push_back(text);
  return {"on"};
}

// Whatever options `limp run` has for its machine.
void add_axes(CLI::App& sweep, SweepOptions& options) {
  CLI::App run;
  run.set_help_flag();
  RunOptions unused;
  add_machine_options(run, unused);
  add_compiler_options(run, unused);
  add_simulator_options(run, unused.config);
  for (const CLI::Option* option : run.get_options()) {
    const std::string name = option->get_name();
    const bool is_flag = option->get_expected_min() == 0;
    const std::size_t at = options.machine.size();
    options.machine.push_back({is_flag ? Axis::Kind::kFlag : Axis::Kind::kOption, name, {}});
    const auto take = [=, &options](const std::string& text) {
      options.machine[at].values =
          is_flag ? flag_values(name, text, options.programs) : values_of(name, text);
    };
    CLI::Option* axis = add_option(sweep, name, is_flag ? "[off,on]" : option->get_type_name(),
                                   option->get_description(), take);
    axis->group("The machine; each takes a list, such as 1,2,8..12");
    if (is_flag) axis->expected(0, 1);
  }
}

void check_run(const Words& arguments) {
  std::vector<const char*> line = {"limp", "run"};
  for (const std::string& word : arguments) line.push_back(word.c_str());
  parse_command_line(static_cast<int>(line.size()), line.data());
}

void add_sweep_command(CLI::App& app, Action& action) {
  const auto options = std::make_shared<SweepOptions>();
  CLI::App& sweep =
      *app.add_subcommand("sweep", "Run programs over a grid of machines, into a CSV and a chart");
  const auto add_repeatable = [&](const char* name, const char* placeholder, const char* help,
                                  Words& target) {
    sweep.add_option(name, target, help)->type_name(placeholder)->allow_extra_args(false);
  };
  sweep.add_option("FILE", options->programs, "Programs, each of which runs by itself")
      ->type_name("");
  add_repeatable("-e", "EXPR", "Source text to follow a program; if repeated, each in its own run",
                 options->expressions);
  add_repeatable("--language", "SUFFIX", "The language of all source (by the files' suffix)",
                 options->languages);
  add_repeatable("--demand", "OBJECT", "FP's demand; if repeated, each in its own run",
                 options->demands);
  add_repeatable("--input", "K=FILE", "Bind input K of every run to a file", options->inputs);
  add_number(sweep, "--jobs", "J", "Points that run at once (one for each core)", options->jobs, 1,
             kMostJobs);
  add_path(sweep, "--csv", "FILE.csv",
           fmt::format("Where the rows go; if it has some, the sweep resumes ({})", options->csv),
           options->csv);
  sweep.add_flag("--rerun", options->rerun,
                 "Run again the points that failed, or whose files changed");
  sweep.add_flag("--restart", options->restart, "Discard the rows");
  sweep.add_flag("--no-run", options->no_run, "Only show the rows that the CSV has");
  add_path(sweep, "--chart", "FILE.svg", "Where the chart goes (beside the CSV)", options->chart);
  sweep.add_flag("--no-chart", options->no_chart, "Draw none");
  add_option(sweep, "--x", "AXIS", "Along the chart and the table (the first option that varies)",
             [options](const std::string& text) { options->x = text; });
  add_option(sweep, "--y", "COLUMN,...",
             fmt::format("What they show: columns, speed_up or slow_down ({})", options->y),
             [options](const std::string& text) { options->y = text; });
  sweep.add_flag("--slurm", options->slurm, "Run the points as job arrays");
  add_repeatable("--sbatch", "OPTION", "For sbatch, as in --sbatch=--time=30; may be repeated",
                 options->sbatch);
  add_axes(sweep, *options);
  sweep.footer(
      "Examples:\n"
      "  limp sweep fib.daisy queens.daisy --nodes 1,2,4,8 --wait poll,queue --y speed_up\n"
      "  limp sweep fib.daisy --nodes 64 --sergeant off,on --seed 1..50 --csv big.csv --slurm");
  sweep.callback([options, &action] {
    action = [options] { return run_sweep(*options, {check_run, blank_stats()}); };
  });
}

double fraction_from(const std::string& name, const std::string& text) {
  const double value = experiment::number(text).value_or(0);
  if (value <= 0 || value > 1) refuse(name, text, "a number above 0, and at most 1");
  return value;
}

experiment::Pattern pattern_from(const std::string& text) {
  const Words& names = experiment::pattern_names();
  const auto found = std::find(names.begin(), names.end(), text);
  if (found == names.end()) refuse("--pattern", text, experiment::join(names, " or "));
  return static_cast<experiment::Pattern>(found - names.begin());
}

template <typename Value, typename Parse>
void add_list(CLI::App& app, const std::string& name, const std::string& placeholder,
              const std::string& help, std::vector<Value>& target, Parse parse) {
  add_option(app, name, placeholder + ",...", help, [=, &target](const std::string& list) {
    target.clear();
    for (const std::string& text : values_of(name, list)) target.push_back(parse(text));
  });
}

void add_traffic_command(CLI::App& app, Action& action) {
  const auto options = std::make_shared<TrafficOptions>();
  experiment::Workload& workload = options->workload;
  CLI::App& traffic =
      *app.add_subcommand("traffic", "Drive the banyan alone, and give its latency against load");
  add_list(traffic, "--nodes", "N", fmt::format("Ports on each side ({})", workload.nodes),
           options->nodes, nodes_from);
  add_list(traffic, "--pattern", "NAME",
           experiment::join(experiment::pattern_names(), ", ") + " (the first three)",
           options->patterns, pattern_from);
  add_list(traffic, "--load", "L",
           fmt::format("Messages offered, a port a cycle ({} values from {} to {})",
                       options->loads.size(), options->loads.front(), options->loads.back()),
           options->loads, [](const std::string& text) { return fraction_from("--load", text); });
  add_option(
      traffic, "--hot-share", "F",
      fmt::format("The share that a hot spot draws, beyond its due ({})", workload.hot_share),
      [&workload](const std::string& text) {
        workload.hot_share = fraction_from("--hot-share", text);
      });
  add_number(traffic, "--cycles", "C", fmt::format("Cycles to measure ({})", workload.cycles),
             workload.cycles, 1, kMostTrafficCycles);
  add_number(traffic, "--warm-up", "C", fmt::format("Cycles before those ({})", workload.warm_up),
             workload.warm_up, 0, kMostTrafficCycles);
  add_number(traffic, "--seed", "S",
             fmt::format("Seeds the traffic and the arbitration ({})", workload.seed),
             workload.seed, 0, std::numeric_limits<std::uint32_t>::max());
  add_path(traffic, "--csv", "FILE.csv", "Write the rows; with -, in place of the table",
           options->csv);
  add_path(traffic, "--chart", "FILE.svg", "Draw latency and throughput", options->chart);
  traffic.footer(
      "Examples:\n"
      "  limp traffic --chart traffic.svg\n"
      "  limp traffic --nodes 4,16,64 --pattern uniform --load 0.1,0.5,1 --csv traffic.csv");
  traffic.callback([options, &action] { action = [options] { return run_traffic(*options); }; });
}

}  // namespace

void add_experiment_commands(CLI::App& app, Action& action) {
  add_sweep_command(app, action);
  add_traffic_command(app, action);
}

}  // namespace limp::command
