// What the emitter and the spiller make, as it runs on the RTL.
#include <string>

#include "testbench/sw/compiler/run.h"

namespace limp::compiler {
namespace {

TEST_CASE("the machine does the work of a call on constants") {
  const std::string fib = R"(Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]]  Fib:)";
  const Run result = run(fib + "20");
  constexpr std::uint64_t kCalls = 21891;
  CHECK(result.output == "6765\n");
  CHECK(result.stats.eval_cycles > 3 * kCalls);
  CHECK(result.stats.eval_cycles < 7 * kCalls);
}

TEST_CASE("a strict loop takes no cell, and no test that its ranges make needless") {
  const Run result = run(R"(Up = \[I S]. if:[lt?:[I 1000] Up:[inc:I xor:[S I]] S]  Up:[0 5])");
  CHECK(result.output == "5\n");
  CHECK(result.words_with(pkg::kOpCons) == 0);
  CHECK(result.words_with(pkg::kOpCheckedAdd) == 0);
}

TEST_CASE("a suspension holds its free variables and no others") {
  CHECK(run(R"(Count = \[Xs N]. seq:[Xs let:[Last [mpy:[N length:[N]]] [length:Xs ! Last]]]
               Count:[range:[0 20000] 3])",
            4096)
            .output == "[20000 3]\n");
}

TEST_CASE("values that outnumber the registers survive calls, joins and collections") {
  std::string body = "0";
  std::string bindings;
  std::string closers;
  constexpr int kValues = 20;
  for (int at = 0; at < kValues; ++at) {
    const std::string name = "V" + std::to_string(at);
    body.insert(0, "add:[" + name + " ").append("]");
    bindings += "(\\" + name + ". ";
    closers.insert(0, "):if:[neg?:N 0 length:range:[0 add:[N " + std::to_string(at) + "]]]");
  }
  const Run result = run("F = \\N. " + bindings + body + closers + "  [F:300 F:-1]", 2048);
  CHECK(result.output ==
        "[" + std::to_string(300 * kValues + kValues * (kValues - 1) / 2) + " 0]\n");
  CHECK(result.stats.collections > 0);
}

TEST_CASE("constants outlive collections, and a global's cell is reused after its last use") {
  const Run result = run(R"(Big = range:[0 1200]  Size = \[]. length:Big  [Size:[] Size:[]]
                            Next = range:[0 1200]  [length:Next length:Next ^kept])",
                         2048);
  CHECK(result.output == "[1200 1200]\n[1200 1200 kept]\n");
  CHECK(result.stats.collections > 0);
}

}  // namespace
}  // namespace limp::compiler
