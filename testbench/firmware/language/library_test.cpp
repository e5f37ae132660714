#include <algorithm>

#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

RunStats stats_of(const std::string& program) {
  const Run run = run_daisy(Engine::kRtl, {program}, checked_config());
  REQUIRE(run.result.status == 0);
  return run.result.stats;
}

}  // namespace

TEST_CASE("the library's list functions give their results, on empty lists too") {
  prints("(map:inc):[1 2] (map:inc):[] (map:map:neg):[[1] [2 3]]", "[2 3]\n[]\n[[-1] [-2 -3]]");
  prints("filter:[neg? [1 -2 3 -4]] filter:[neg? []]", "[-2 -4]\n[]");
  prints("fold:[sub 10 [1 2]] fold:[sub 10 []]", "7\n10");
  prints("take:[2 [1 2 3]] take:[9 [1]] take:[-1 [1]]", "[1 2]\n[1]\n[]");
  prints("drop:[2 [1 2 3]] drop:[9 [1]] drop:[-1 [1]]", "[3]\n[]\n[1]");
  prints("append:[[1 2] [3]] append:[[] []] reverse:[1 [2 3] 4]", "[1 2 3]\n[]\n[4 [2 3] 1]");
  prints("length:[] length:{1 2} zip:[[1 2 3] [4 5]]", "0\n2\n[[1 4] [2 5]]");
  prints("range:[-1 2] range:[2 2] take:[3 iterate:[dcr 1]]", "[-1 0 1]\n[]\n[1 0 -1]");
}

TEST_CASE("equal? compares structure, and stops at the first difference") {
  prints("equal?:[^[a [1] ! 2] ^[a [1] ! 2]] equal?:[[] []] equal?:[[1] 1] equal?:[1 [1]]",
         "T\nT\n[]\n[]");
  prints("equal?:[[1 2] [1]] equal?:[[1 *] [1 1 2 *]]", "[]\n[]");
}

TEST_CASE("sort orders numbers, and sort-by keeps the order of equals") {
  prints("sort:[] sort:[1] sort:[3 -1 2 3 0]", "[]\n[1]\n[-1 0 2 3 3]");
  prints("sort-by:[\\[[A] [B]]. lt?:[A B] ^[[2 a] [1 b] [2 c] [1 d]]]",
         "[[1 b] [1 d] [2 a] [2 c]]");
  const std::string shuffled = "(map:\\N. rem:[mpy:[N 7919] 20011]):range:[0 20011]";
  RunConfig config = checked_config();
  config.processes = 1 << 16;
  CHECK(run_daisy(Engine::kNative, {"equal?:[sort:" + shuffled + " range:[0 20011]]"}, config)
            .output == "T\n");
}

TEST_CASE("the library computes no more than is asked for") {
  const std::string loop = "Loop = \\N. Loop:N\n";
  prints(loop + "length:(map:Loop):[1 2] length:reverse:[Loop:0]", "2\n1");
  prints(loop + "take:[1 [1 ! Loop:0]] head:append:[[1] Loop:0]", "[1]\n1");
  prints("take:[2 zip:[[0 *] filter:[pos? iterate:[inc -3]]]]", "[[0 0] [0 1]]");
}

TEST_CASE("the library walks long lists in bounded space") {
  RunConfig config = small_config();
  config.heap = 2048;
  prints("fold:[add 0 filter:[pos? (map:dcr):range:[-700 700]]]", "243951", config);
  prints("length:append:[drop:[700 range:[0 900]] take:[700 [0 *]]]", "900", config);
  prints("1500:iterate:[inc 0] equal?:[range:[0 900] range:[0 900]]", "1500\nT", config);
}

TEST_CASE("merge starves neither list, and passes one that diverges") {
  const Engine engine = GENERATE(from_range(kEveryEngine));
  const std::string program = "take:[20 merge:[[1 *] [2 *]]]";
  const std::string output = run_daisy(engine, {program}, checked_config()).output;
  CHECK(std::count(output.begin(), output.end(), '1') == 10);
  const std::string loop = "Loop = \\N. Loop:N\n";
  prints(loop + "take:[2 merge:[Loop:0 [1 2]]] take:[2 merge:[[1 2] [Loop:0]]]", "[1 2]\n[1 2]");
  prints("sort:merge:[[1 3] [2 4 5]] merge:[[] []]", "[1 2 3 4 5]\n[]");
  prints("Slow = \\N. if:[zero?:N [0] Slow:dcr:N] head:filter:[zero? merge:[[1 *] Slow:300]]", "0");
}

TEST_CASE("formals and assignments hide library names, without a warning") {
  const std::string program = "(\\[take input output]. [take input output]):[1 2 3] zip = 4 zip";
  prints(program, "[1 2 3]\n4");
  CHECK(run_daisy(Engine::kNative, {program}, checked_config()).diagnostics.empty());
  prints("length:[1] length = 5 length", "1\n5");
  fails("%map", "unbound: %map");
}

TEST_CASE("no assignment changes what a library function does") {
  prints("head = 0 if = 0 inc = 0 T = [] L = 0 %count = 0 length:[1 2] equal?:[[1] [1]]", "2\nT");
  prints("sort-by = 0 lt? = gt? sort:[2 1]", "[1 2]");
  prints("Old = take take = 0 Old:[2 [1 2 3]]", "[1 2]");
}

TEST_CASE("the library is not read at start-up, and runs as fast as a program's own code") {
  // Most of the boot clears the cache. Reading even the shortest definition would double it.
  CHECK(stats_of("").cycles < 3000);
  CHECK(stats_of("^sort").eval_cycles < 300);
  const std::string own =
      "Range = \\[A B]. if:[lt?:[A B] [A ! Range:[inc:A B]]]"
      "Drop = \\[N L]. if:[le?:[N 0] L nil?:L [] Drop:[dcr:N tail:L]]"
      "Drop:[2000 Range:[0 2001]]";
  CHECK(stats_of("drop:[2000 range:[0 2001]]").cycles < stats_of(own).cycles * 11 / 10);
}

}  // namespace limp::test
