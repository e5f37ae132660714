#include "testbench/support/catch.h"
#include "testbench/system/parallel/measure.h"

namespace limp::test {

TEST_CASE("a fern's elements run on different LPEs") {
  RunConfig config = machine_without_guesses(GENERATE(4, 16));
  const RunStats stats = measure("head:{Spin:0 Spin:0 Spin:0 Wait:[300 1]}", "1", config);
  CHECK(lpes_that_ran(stats, 5000) >= 4);
}

TEST_CASE("double recursion speeds up, and spreads its cells evenly") {
  const std::uint64_t alone = measure("Tree:12", "4096", machine(1)).eval_cycles;
  const auto [nodes, speed_up] = GENERATE(table<int, std::uint64_t>({{4, 3}, {16, 8}}));
  const RunStats stats = measure("Tree:12", "4096", machine(nodes));
  CHECK(stats.eval_cycles * speed_up <= alone);
  CHECK(stats.eval_cycles * 2 * nodes >= alone);

  std::uint64_t all = 0;
  for (const LseStats& lse : stats.lse) all += lse.allocations;
  for (const LseStats& lse : stats.lse) CHECK(lse.allocations * nodes * 4 <= all * 5);
}

TEST_CASE("every strict primitive on two calls forks, unless forks are off") {
  const auto [program, answer] = GENERATE(
      table<std::string, std::string>({{"xor:[Wait:[200 1] inc:Wait:[200 1]]", "3"},
                                       {"if:[lt?:[Wait:[200 1] Wait:[200 2]] 4 5]", "4"},
                                       {"same?:[Wait:[200 1] if:[T Wait:[200 1] 0]]", "T"}}));
  RunConfig config = machine(2);
  CHECK(lpes_that_ran(measure(program, answer, config), 3000) == 2);
  config.forks = config.lookahead = false;
  CHECK(lpes_that_ran(measure(program, answer, config), 1) == 1);
}

TEST_CASE("an operation with one call makes no spark") {
  const RunStats stats =
      measure("add:[Wait:[50 1] 2] add:[0:[1] Wait:[50 1]]", "3\n2", machine_without_guesses(2));
  CHECK(stats.messages[pkg::kMsgSpark] == 0);
}

TEST_CASE("par spreads the elements of a list that is mapped lazily") {
  const std::string tasks = R"(
    Down = \N. if:[zero?:N [] [N ! Down:dcr:N]]
    Map = \[F L]. if:[nil?:L [] [F:head:L ! Map:[F tail:L]]]
    Sum = \[L S]. if:[nil?:L S seq:[S Sum:[tail:L add:[S head:L]]]]
    Tasks = Map:[\N. Wait:[100 N] Down:100]
  )";
  const RunStats serial = measure(tasks + "Sum:[Tasks 0]", "5050", machine(1));
  const RunStats spread = measure(tasks + "Sum:[par:Tasks 0]", "5050", machine(8));
  CHECK(lpes_that_ran(spread, 10'000) == 8);
  CHECK(spread.eval_cycles * 3 <= serial.eval_cycles);
}

// Breadth first, the tree would have 1,024 processes at once.
TEST_CASE("a wide computation keeps few processes") {
  RunConfig config = machine(GENERATE(1, 4));
  config.heap = 1024;  // so that collections take a census
  const std::string start = GENERATE("", "par:");
  const RunStats stats = measure(
      "Wide = \\[N V]. if:[zero?:N V add:" + start + "[Wide:[dcr:N V] Wide:[dcr:N V]]] Wide:[10 1]",
      "1024", config);
  CHECK(stats.collections > 0);
  CHECK(stats.peak_live_processes <= 64U * config.nodes);
}

}  // namespace limp::test
