#include "testbench/support/catch.h"
#include "testbench/system/parallel/measure.h"

namespace limp::test {

TEST_CASE("the stages of a pipeline of streams overlap") {
  const std::string pipeline =
      "Slow = \\L. seq:[Wait:[8 head:L] [head:L ! Slow:tail:L]] 150:Slow:Slow:Slow:Up:0";
  RunConfig config = machine(4);
  const std::uint64_t ahead = measure(pipeline, "150", config).eval_cycles;
  config.lookahead = false;
  CHECK(ahead * 3 / 2 < measure(pipeline, "150", config).eval_cycles);
}

// The stream is alive throughout, so only demand stops it.
TEST_CASE("an infinite stream is computed only a bounded way ahead") {
  const RunStats stats = measure("L = Up:0 Wait:[3000 1] head:L", "1\n0", machine(4));
  CHECK(stats.speculative_microwords > 0);
  CHECK(stats.speculative_microwords <= pkg::kLookahead);
}

TEST_CASE("a comparison of two suspended variables evaluates them at once") {
  const std::string program = "Max = \\[A B]. if:[lt?:[A B] B A] Max:[Wait:[600 1] Wait:[600 2]]";
  const std::uint64_t alone = measure(program, "2", machine(1)).eval_cycles;
  CHECK(measure(program, "2", machine(2)).eval_cycles < alone * 2 / 3);
}

}  // namespace limp::test
