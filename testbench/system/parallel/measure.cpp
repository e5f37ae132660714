#include "testbench/system/parallel/measure.h"

#include "testbench/firmware/language/run_daisy.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

const std::string kDefinitions = R"(
  Spin = \N. Spin:N
  Sink = \N. inc:Sink:N
  Wait = \[N V]. if:[zero?:N V Wait:[dcr:N V]]
  Up = \N. [N ! Up:inc:N]
  Tree = \N. if:[zero?:N 1 add:[Tree:dcr:N Tree:dcr:N]]
)";

}  // namespace

RunConfig machine(int nodes) {
  RunConfig config;
  config.nodes = nodes;
  config.max_cycles = 3'000'000;
  config.trace_speculation = true;
  return config;
}

RunConfig machine_without_guesses(int nodes) {
  RunConfig config = machine(nodes);
  config.lookahead = false;
  return config;
}

RunConfig cramped_machine(int nodes) {
  RunConfig config = machine(nodes);
  config.heap = 8192;
  config.processes = 512;
  config.assertions = true;
  return config;
}

RunStats measure(const std::string& program, const std::string& lines, const RunConfig& config) {
  const Run run = run_daisy(Engine::kRtl, {kDefinitions + program}, config);
  INFO(config.nodes << " nodes: " << program << "\n" << run.diagnostics << run.result.detail);
  REQUIRE(run.result.ending == Ending::kHalted);
  REQUIRE(run.output == lines + "\n");
  return run.result.stats;
}

std::uint64_t microwords(const RunStats& stats) {
  std::uint64_t sum = 0;
  for (const LpeStats& lpe : stats.lpe) sum += lpe.microwords;
  return sum;
}

int lpes_that_ran(const RunStats& stats, std::uint64_t words) {
  int count = 0;
  for (const LpeStats& lpe : stats.lpe) count += lpe.microwords >= words ? 1 : 0;
  return count;
}

}  // namespace limp::test
