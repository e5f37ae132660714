#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

constexpr std::uint64_t kShortPause = 100;

RunConfig cramped(int nodes) {
  RunConfig config = on_nodes(nodes);
  config.heap = 16384 / nodes;
  config.max_cycles = 3'000'000;
  return config;
}

RunStats stats_of(const RunConfig& config, const std::string& program, const std::string& output) {
  const Run run = run_daisy(config, program);
  INFO(config.nodes << " nodes: " << run.detail);
  REQUIRE(run.output == output);
  REQUIRE(run.stats.collections > 0);
  return run.stats;
}

RunStats with_live_list(int cells, const RunConfig& config) {
  const std::string length = std::to_string(cells);
  const RunStats stats = stats_of(config,
                                  R"(From = \N. [N ! From:inc:N] Kept = From:0 )" + length +
                                      ":Kept " + churn(3000) + " head:Kept",
                                  length + "\n0\n0\n");
  REQUIRE(stats.peak_live_cells >= static_cast<std::uint64_t>(cells));
  return stats;
}

}  // namespace

TEST_CASE("a long live list is marked while the program runs") {
  const RunStats stats = with_live_list(3000, cramped(GENERATE(1, 4, 16)));
  CHECK(stats.marking_cycles > 3000 * 9);
  CHECK(stats.longest_pause < kShortPause);
}

TEST_CASE("a deep recursion is traced while it unwinds and grows again") {
  RunConfig config = cramped(GENERATE(1, 4));
  config.assertions = true;
  // Each frame alone holds a cell, which is read on the way back.
  const RunStats stats = stats_of(config, R"(
    Deep = \L. if:[zero?:head:L 0 add:[Deep:[dcr:head:L 0 0] head:L]]
    Again = \[N S]. if:[zero?:N S seq:[S Again:[dcr:N add:[S Deep:[800]]]]]
    Again:[8 0])",
                                  "2563200\n");
  CHECK(stats.peak_live_processes > 400);
  CHECK(stats.longest_pause < kShortPause);
}

TEST_CASE("a long chain of suspensions is traced while it is forced") {
  RunConfig config = cramped(GENERATE(1, 4));
  config.assertions = true;
  const RunStats stats = stats_of(config, R"(
    Up = \N. add:[N Zero:0]  Zero = \N. N
    Pile = \[N S]. if:[zero?:N S Pile:[dcr:N Up:S]]
    Again = \N. if:[zero?:N 0 add:[Pile:[700 1] Again:dcr:N]]
    Again:12)",
                                  "12\n");
  CHECK(stats.longest_pause < kShortPause);
}

TEST_CASE("what a replace takes out of a cell outlives the marking that is under way") {
  RunConfig config = cramped(GENERATE(1, 4));
  config.heap = 4096 / config.nodes;
  config.assertions = true;
  // The cell is at the end of a list, so marking comes to it last.
  stats_of(config, R"(
    Nest = \[N C]. if:[zero?:N C seq:[C Nest:[dcr:N [C]]]]
    Bottom = \L. if:[list?:L Bottom:head:L L]
    Deep = Nest:[100 %cell:[[1 0] []]]
    Turn = \N. if:[zero?:N 0
      let:[Old %setcar:[Bottom:Deep [1 N]] seq:[Old length:range:[0 20] add:[head:Old Turn:dcr:N]]]]
    Turn:150)",
           "150\n");
}

TEST_CASE("a wait for storage counts as a pause") {
  const RunStats stats = with_live_list(14000, cramped(1));
  CHECK(stats.longest_pause > 10'000);
  CHECK(stats.collection_cycles < stats.longest_pause);
}

}  // namespace limp
