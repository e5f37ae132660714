#include "testbench/support/catch.h"
#include "testbench/system/parallel/measure.h"

namespace limp::test {

// The fern is probed again at the end, so its loser is alive throughout and only demand stops it.
TEST_CASE("a divergent loser uses no cycles once the winner is taken and its demand is spent") {
  RunConfig config = machine(GENERATE(1, 4));
  config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  const auto then_loop = [&](const std::string& turns) {
    return measure("F = {Spin:0 Wait:[100 1]} head:F Wait:[" + turns + " 2] head:F", "1\n2\n1",
                   config);
  };
  const RunStats brief = then_loop("1000");
  const RunStats lengthy = then_loop("3000");
  CHECK(brief.speculative_microwords > 2000);
  CHECK(lengthy.speculative_microwords == brief.speculative_microwords);
  for (int node = 1; node < config.nodes; ++node) {
    CHECK(lengthy.lpe[node].busy_cycles == brief.lpe[node].busy_cycles);
  }
}

TEST_CASE("a loser gets about as much demand as the winner") {
  const RunConfig config = machine_without_guesses(GENERATE(1, 4));
  const std::uint64_t alone =
      microwords(measure("Wait:[600 1]", "1", config)) - microwords(measure("1", "1", config));
  const RunStats race = measure("head:{Spin:0 Spin:0 Wait:[600 1]} Wait:[900 2]", "1\n2", config);
  CHECK(race.speculative_microwords > alone * 5 / 2);
  CHECK(race.speculative_microwords < alone * 7 / 2);
}

TEST_CASE("a loser keeps its progress") {
  const RunConfig config = machine(1);
  const std::string fern = "F = {Wait:[1000 1] Wait:[1100 2]} ";
  const std::uint64_t first = measure(fern + "0:F", "1", config).eval_cycles;
  CHECK(measure(fern + "1:F", "2", config).eval_cycles < first + first / 10);
}

TEST_CASE("a runaway loser that stays in its fern leaves room for later work") {
  measure("F = {Sink:0 Wait:[400 1]} head:F Tree:9 3000:Up:0 head:F", "1\n512\n3000\n1",
          cramped_machine(GENERATE(1, 4)));
}

}  // namespace limp::test
