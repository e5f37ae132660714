#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

std::string warnings(const std::string& program) {
  const Run native = run_daisy(Engine::kNative, {program}, checked_config());
  CHECK(native.result.status == 0);
  CHECK(run_daisy(Engine::kRtl, {program}, checked_config()).diagnostics == native.diagnostics);
  return native.diagnostics;
}

std::string hidden(const std::string& position, const std::string& name, const std::string& by) {
  return position + ": warning: the formal " + name + " is hidden by the " + by +
         " of that name; rename the formal\n";
}

}  // namespace

TEST_CASE("an assignment evaluates its expression first") {
  prints("A = 1 B = A A = add:[A A] [A B]", "[2 1]");
  prints("A A = 1 A", "#<error: unbound: A>\n1");
  is_stuck("A = rec:[Z Z Z] 1");
}

TEST_CASE("a function that has been called sees later assignments") {
  prints("Get = \\X. K isERR?:Get:0 K = 1 Get:0 K = 2 Get:0", "T\n1\n2");
  prints("Down = \\N. if:[zero?:N ^old Down:dcr:N] Old = Down Old:2 Down = \\N. ^new Old:2 Old:0",
         "old\nnew\nold");
}

TEST_CASE("an element sees the assignments made before it is first probed") {
  prints("K = 1 L = [K K inc:K [K]] head:L K = 5 L", "1\n[1 5 6 [5]]");
  prints("Make = \\N. [add:[N N] add:[N N]] L = Make:3 head:L add = mpy L", "6\n[6 9]");
  prints("Make = \\N. [N N] L = Make:3 head:L N = 4 L", "3\n[3 4]");
  prints("L = (\\P. [head:P]):[1 2] head = tail L", "[[2]]");
}

TEST_CASE("an assigned name wins over every kind of bound one") {
  prints("X = 9 (\\X. X):1 let:[X 1 X] rec:[[X] [1] X] (\\X. val:^X):1", "9\n9\n9\n9");
  prints("(\\inc. inc):1", "#<inc>");
}

TEST_CASE("control forms can be renamed and replaced") {
  prints("where = let when = if where:[X 2 when:[[] Missing X]]", "2");
  prints("F = \\X. if:[X 1 2] F:[] if = \\L. L F:[]", "2\n[[] 1 2]");
  prints("F = \\Y. let:[Y 1 Y] F:7 let = \\L. L F:7", "1\n[7 1 7]");
}

TEST_CASE("a hidden formal gets one warning, at the second of the two uses") {
  CHECK(warnings("A = 1\n \\[B A].1\n\\A.1 A = 2") == hidden("0:2:3", "A", "assigned value"));
  CHECK(warnings("\\A.1\n  A = 1") == hidden("0:2:3", "A", "assigned value"));
  CHECK(warnings("A = 1\nlet:^[[A] 2 3]") == hidden("0:2:1", "A", "assigned value"));
  CHECK(warnings("\\[head ! X].1") == hidden("0:1:2", "head", "primitive"));
  CHECK(warnings("A = \\[B T]. let:[C A B] add = 1").empty());
}

}  // namespace limp::test
