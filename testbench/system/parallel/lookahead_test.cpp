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
  const auto ahead = [](const std::string& turns) {
    return measure("L = Up:0 Wait:[" + turns + " 1] head:L", "1\n0", machine(4)).coercions;
  };
  const std::uint64_t cells = ahead("3000");
  CHECK(cells > 100);
  CHECK(cells < 500);
  CHECK(ahead("6000") == cells);
}

TEST_CASE("two suspended arguments are evaluated at once, however their use is spelt") {
  const std::string test = GENERATE("lt?:[A B]", "neg?:sub:[A B]", "not:ge?:[A B]");
  const std::string program =
      "Max = \\[A B]. if:[" + test + " B A] Max:[Wait:[600 1] Wait:[600 2]]";
  const std::uint64_t alone = measure(program, "2", machine(1)).eval_cycles;
  CHECK(measure(program, "2", machine(2)).eval_cycles < alone * 2 / 3);
}

TEST_CASE("the elements of a map spread with no annotation") {
  const std::string program = R"(
    Map = \[F L]. if:[nil?:L [] [F:head:L ! Map:[F tail:L]]]
    Sum = \[N L]. if:[zero?:N 0 add:[head:L Sum:[dcr:N tail:L]]]
    Sum:[32 Map:[\N. Wait:[200 N] Up:0]]
  )";
  RunConfig config = machine(8);
  config.forks = false;
  CHECK(measure(program, "496", config).eval_cycles * 4 <
        measure(program, "496", machine(1)).eval_cycles);
}

TEST_CASE("a future runs on past its demand while needed work is under way") {
  const std::string program = "par:[Wait:[30000 1] Wait:[30000 2]]";
  const RunStats stats = measure(program, "[1 2]", machine(2));
  CHECK(stats.speculative_microwords > pkg::kFutureDemand);
  CHECK(stats.eval_cycles < stats.lpe[0].busy_cycles * 11 / 10);
}

TEST_CASE("endless guesses do not hold up needed work") {
  const std::string list = "L = [Spin:0 Spin:1 Spin:2 Spin:3 Spin:4 Spin:5] ";
  const std::string work = "Wait:[2000 1] list?:L";
  const std::uint64_t alone = measure(list + work, "1\nT", machine(1)).eval_cycles;
  CHECK(measure(list + work, "1\nT", machine(2)).eval_cycles < alone * 11 / 10);
}

TEST_CASE("no guess changes a cell") {
  measure("C = %cell:[1 2] L = [%setcar:[C 3]] Wait:[300 0] %car:C list?:L", "0\n1\nT", machine(4));
}

}  // namespace limp::test
