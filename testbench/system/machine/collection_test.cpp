#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

// The pause of a collection that finds a list of this length alive.
std::uint64_t pause_with_live(int cells, int nodes) {
  RunConfig config = on_nodes(nodes);
  config.heap = 8192 / nodes;
  const std::string length = std::to_string(cells);
  const Run run = run_daisy(config, R"(From = \N. [N ! From:inc:N] Kept = From:0 )" + length +
                                        ":Kept " + churn(1000) + " head:Kept");
  REQUIRE(run.output == length + "\n0\n0\n");
  REQUIRE(run.stats.peak_live_cells >= static_cast<std::uint64_t>(cells));
  return run.stats.longest_pause;
}

}  // namespace

TEST_CASE("ten times the live data costs at most twelve times the cycles a collection") {
  const int nodes = GENERATE(1, 4);
  CHECK(pause_with_live(5000, nodes) <= 12 * pause_with_live(500, nodes));
}

}  // namespace limp
