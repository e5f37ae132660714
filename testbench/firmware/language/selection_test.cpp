#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {

TEST_CASE("%case chooses by an integer or by a cell's tail, in place or on a computed list") {
  prints(kSpin + R"(
    InPlace = \V. %case:[V 3 ^a ^b 2 3 4 5 6 7 8 ^j ^else]
    Computed = \V. %case:tail:[0 V 3 ^a ^b 2 3 4 5 6 7 8 ^j ^else]
    Values = [3 4 10 11 12 13 2 -2147483648 [Spin:0 ! 4] [4] [] ^x]
    (map:InPlace):Values
    (map:Computed):Values
    %case:[0 0 1 Spin:0]  %case:[0 0 ^only])",
         "[a b 7 8 j else else else b else else else]\n"
         "[a b 7 8 j else else else b else else else]\n1\nonly");
  fails("%case:[Nope 0 1 2]", "unbound: Nope");
  fails("%case:[1 [] 1 2]", "not-a-number: %case of []");
}

TEST_CASE("a way of %case, and a lambda applied in place, are tail calls") {
  prints_as_file(R"(Down = \N. (\M. %case:[M 0 N Down:M]):dcr:N  Down:3000)", "1", small_config());
}

TEST_CASE("%char gives the character of a code") {
  prints("same?:[%char:97 ^a]  [%char *]:[[955 84]]  isERR?:%char:-1  isERR?:%char:^a",
         "T\n[λ T]\nT\nT");
}

// Each number in the tree is its own path: 1, and then a binary digit for each step.
TEST_CASE("a path of any length reaches its own field, whether or not the way to it exists yet") {
  constexpr int kLongest = 9;
  std::string paths;
  std::string expected;
  for (int path = 2; path < 2 << kLongest; path += path < 200 ? 1 : 37) {
    std::string steps = "X";
    for (int bit = 30 - __builtin_clz(path); bit >= 0; --bit) {
      steps.insert(0, (path >> bit & 1) != 0 ? "tail:" : "head:");
    }
    paths.append(" Name:").append(steps).append(" First:[").append(steps).append("]");
    expected += " " + std::to_string(path) + " " + std::to_string(path);
  }
  prints_as_file(R"(
    Ends = \[N D]. if:[zero?:D N [Ends:[add:[N N] dcr:D] ! Ends:[inc:add:[N N] dcr:D]]]
    Name = \X. if:[isNML?:X X rsh:[Name:head:X 1]]
    First = \[X]. Name:X
    (\X. [0)" + paths +
                     "]):Ends:[1 9]",
                 "[0" + expected + "]");
}

TEST_CASE("a long path passes through ferns, and blames the step that meets no list") {
  prints(R"((\X. [head:tail:tail:tail:tail:tail:tail:X]):[1 2 3 ! {4 ! [5 6 7]}])", "[7]");
  fails(R"((\X. head:tail:tail:tail:tail:tail:tail:X):[1 2 3 4 ! 5])", "not-a-list: tail of 5");
}

}  // namespace limp::test
