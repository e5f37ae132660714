// Compiled programs that go through more data than the machine can hold.
#include <string>

#include "testbench/sw/compiler/run.h"

namespace limp::compiler {
namespace {

std::string in_little_space(const std::string& source) { return run(source, 2048, 256).output; }

TEST_CASE("one half of a pair does not keep the other") {
  const std::string cut = R"(
      Cut = \[K Xs]. if:[eq?:[head:Xs K] [[] tail:Xs] let:[[A B] Cut:[K tail:Xs] [[head:Xs ! A] B]]]
      Halves = \[]. Cut:[2497 range:[0 2500]]
      Later = \[N]. if:[zero?:N [Halves:[] 7] Later:[dcr:N]]
      Sizes = \[N [A B]]. if:[zero?:N [length:A length:B] Sizes:[dcr:N [A B]]]
      )";
  const auto [use, result] = GENERATE(table<std::string, std::string>({
      {"length:let:[[A B] Halves:[] append:[A B]]", "2499"},
      {"let:[[A B] Halves:[] add:[length:A length:B]]", "2499"},
      {"let:[P Halves:[] [length:0:P 1:P]]", "[2497 [2498 2499]]"},
      {"let:[[A B] Halves:[] length:filter:[\\X. if:[neg?:X B T] A]]", "2497"},
      {"let:[[[A B] N] Later:[2] [length:A N length:B]]", "[2497 7 2]"},
      {"Sizes:[0 Halves:[]]", "[2497 2]"},
  }));
  INFO(use);
  CHECK(in_little_space(cut + use) == result + "\n");
}

TEST_CASE("the halves of a partition are right in either order, while nodes guess at them") {
  const std::string part = R"(
      Part = \[K L]. if:[nil?:L [[] []]
        let:[[A B] Part:[K tail:L] if:[gt?:[head:L K] [[head:L ! A] B] [A [head:L ! B]]]]]
      )";
  const int nodes = GENERATE(1, 4);
  CHECK(run(part + "let:[[A B] Part:[2 range:[0 300]] [B length:A]]"
                   "let:[[A B] Part:[2 range:[0 2500]] [length:A B]]",
            2048, 512, nodes)
            .output == "[[0 1 2] 297]\n[2497 [0 1 2]]\n");
}

TEST_CASE("a half is an erron only if the way to it fails") {
  const std::string cut = R"(
      Cut = \[Xs]. if:[zero?:head:Xs [[]] let:[[A B] Cut:[tail:Xs] [[head:Xs ! A] B]]]
      Both = \[Xs]. let:[[A B] Cut:[Xs] [isERR?:length:A isERR?:B]]
      )";
  CHECK(run(cut + "Both:[[2 1 0]]  Both:[[2 1]]").output == "[[] T]\n[T T]\n");
}

TEST_CASE("ending in a suspended variable is a tail call, and the result may be shared") {
  const std::string loops = R"(
      Both = \[N A B]. if:[gt?:[N 0] Both:[dcr:N A B] A B []]
      Every = \L. if:[nil?:L T Both:[2 pos?:head:L Every:tail:L]]
      Right = \[F Z L]. if:[nil?:L Z F:[head:L Right:[F Z tail:L]]]
      Ands = [\[A B]. if:[A B []]]
      Join = \L. if:[nil?:L T append:[head:L Join:tail:L]]
      )";
  const std::string loop = GENERATE("Every:range:[0 2500]", "Right:[head:Ands T range:[0 2500]]",
                                    "Join:(map:\\X. []):range:[0 2500]");
  INFO(loop);
  CHECK(in_little_space(loops + "let:[R " + loop + " [R R]]") == "[T T]\n");
}

TEST_CASE("an argument that is only passed round is not kept") {
  CHECK(in_little_space(R"(Down = \[N Xs]. if:[zero?:N 0 Down:[dcr:N Xs]]
                           let:[Xs range:[0 2500] add:[length:Xs Down:[3 Xs]]])") == "2500\n");
}

TEST_CASE("a frame does not keep a dead value that was spilled beside a live one") {
  std::string sum = "0";
  std::string bindings;
  std::string closers;
  for (int at = 0; at < 12; ++at) {
    const std::string name = "V" + std::to_string(at);
    sum.insert(0, "add:[" + name + " ").append("]");
    bindings += "(\\" + name + ". ";
    closers += "):length:[0]";
  }
  CHECK(in_little_space("F = \\Xs. " + bindings + "add:[length:Xs " + sum + "]" + closers +
                        "  F:range:[0 2500]") == "2512\n");
}

}  // namespace
}  // namespace limp::compiler
