#include "sw/command/options/bench_options.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>
#include <sstream>

#include "sw/command/options/machine_options.h"
#include "sw/command/options/option_types.h"
#include "sw/command/run/sources.h"

namespace limp::command {
namespace {

constexpr int kMostBenchJobs = 1024;

std::string choices_of_program() {
  std::vector<std::string> names;
  std::vector<std::string> groups;
  for (const bench::Benchmark& benchmark : bench::suite()) {
    names.push_back(benchmark.name);
    if (groups.empty() || groups.back() != benchmark.group) groups.push_back(benchmark.group);
  }
  return fmt::format("one of {}; a group, {}; or a file", fmt::join(names, " "),
                     fmt::join(groups, " or "));
}

bench::Benchmark from_file(const std::string& path) {
  bench::Benchmark benchmark{path, bench::kUsersGroup, path, read_source(path), {}, {}};
  const std::string answer = std::filesystem::path(path).replace_extension(".out");
  std::error_code ignored;
  if (answer != path && std::filesystem::is_regular_file(answer, ignored)) {
    benchmark.answer = read_source(answer);
  }
  return benchmark;
}

// A file goes before a benchmark of its name, but only if that name looks like a file's.
std::vector<bench::Benchmark> programs_named(const std::string& word) {
  std::vector<bench::Benchmark> named;
  for (const bench::Benchmark& benchmark : bench::suite()) {
    if (word == benchmark.name || word == benchmark.group) named.push_back(benchmark);
  }
  std::error_code ignored;
  const bool exists = std::filesystem::exists(word, ignored);
  const bool is_like_file = word.find_first_of("./") != std::string::npos;
  if (named.empty() ? exists || is_like_file : exists && is_like_file) return {from_file(word)};
  if (named.empty()) refuse("bench", word, choices_of_program());
  return named;
}

}  // namespace

CLI::App& add_bench_command(CLI::App& app, BenchArguments& arguments) {
  CLI::App& bench = *app.add_subcommand(
      "bench", "Run the benchmarks on the RTL, and compare their cycles with other machines'");
  bench.add_option("PROGRAM", arguments.programs, "Each is " + choices_of_program() + " (all)")
      ->type_name("");
  add_option(bench, "--nodes", "N,N...", fmt::format("Machines to run on ({})", arguments.nodes),
             [&arguments](const std::string& text) { arguments.nodes = text; });
  add_number(bench, "--jobs", "J", "Runs at once (as many as fill the cores)", arguments.jobs, 1,
             kMostBenchJobs);
  add_compiler_options(bench, arguments.run);
  add_simulator_options(bench, arguments.run.config);
  bench.add_flag("--json", arguments.json, "Print JSON in place of the table");
  bench.footer(
      "Speed-up is over one node. A peer's column is LiMP's cycles over that machine's.\n\n"
      "Examples:\n"
      "  limp bench applications --nodes 1,16 --compile\n"
      "  limp bench fib queens mine.hs --nodes 1,16 --json");
  return bench;
}

BenchOptions bench_options(const BenchArguments& arguments) {
  BenchOptions options;
  options.json = arguments.json;
  options.jobs = arguments.jobs;
  if (arguments.programs.empty()) options.programs = bench::suite();
  std::set<std::pair<std::string, std::string>> chosen;
  for (const std::string& word : arguments.programs) {
    for (bench::Benchmark& program : programs_named(word)) {
      if (chosen.emplace(program.group, program.name).second) {
        options.programs.push_back(std::move(program));
      }
    }
  }
  std::set<int> counts;
  std::istringstream list(arguments.nodes + ",");
  for (std::string count; std::getline(list, count, ',');) counts.insert(nodes_from(count));
  for (const int nodes : counts) {
    RunConfig& machine = options.runs.emplace_back(arguments.run).config;
    machine = default_machine(nodes);
    machine.kernel = arguments.run.config.kernel;
    machine.threads = arguments.run.config.threads;
  }
  return options;
}

}  // namespace limp::command
