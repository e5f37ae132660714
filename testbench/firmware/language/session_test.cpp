// The firmware's side of a session.

#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

void session_prints(const std::vector<std::string>& texts, const std::string& lines) {
  std::vector<std::string> entries;
  entries.reserve(texts.size());
  for (const std::string& text : texts) entries.push_back(entry(text));
  for (const Engine engine : {Engine::kNative, Engine::kRtl}) {
    const Run run = run_session(engine, entries, checked_config());
    CHECK(run.result.ending == Ending::kHalted);
    CHECK(run.output == lines + "\n");
  }
}

// Begins, Incomplete, Assigned and Ready, by their initials.
std::string initials(std::string signals) {
  for (char& signal : signals) signal = "BIAR"[static_cast<unsigned char>(signal)];
  return signals;
}

}  // namespace

TEST_CASE("a later entry's assignment reaches older definitions") {
  session_prints({"X = 1", "L = [X]", "X = 2", "L"}, "[2]");
  session_prints({"X = 1", "L = [X]", "L", "X = 2", "L"}, "[1]\n[1]");
  session_prints({"F = \\N. add:[N 1]", "F:5", "add = sub", "F:5", "Y = F:5", "Y"}, "6\n4\n4");
  session_prints({"F = \\N. G:N", "F:1", "G = inc", "F:1 G = dcr F:1"},
                 "#<error: unbound: G>\n2\n0");
  session_prints({"F = \\N. N", "F:1", "N = 7", "F:1"}, "1\n7");
  session_prints({"F = \\N. [inc:N inc:N]", "L = F:1", "0:L", "inc = dcr", "L"}, "2\n[2 0]");
  session_prints({"F = \\N. length:N", "F:[1]", "length = head", "F:[5]"}, "1\n5");
}

TEST_CASE("an assignment that val makes reaches the command that is printing") {
  session_prints({"X = 1", "F = \\N. X", "[F:0 val:head:parses:[\"X = 2\"] F:0]", "X"},
                 "[1 X 2]\n2");
}

TEST_CASE("a syntax error cancels its entry alone") {
  const Engine engine = GENERATE(Engine::kNative, Engine::kRtl);
  const Run run = run_session(
      engine,
      {entry("X = 1"), entry("X = 2 Y = 3 ] 4\n5"), entry("[1"), entry("\xE2"), entry("(\\Y.X):0")},
      checked_config());
  CHECK(run.output == "1\n");
  CHECK(initials(run.signals) == "RBARRIRRBR");
  CHECK_THAT(run.diagnostics, Catch::StartsWith("0:1:13: ") && !Catch::Contains("warning"));
}

TEST_CASE("a replay makes its first assignments and writes nothing") {
  const Engine engine = GENERATE(Engine::kNative, Engine::kRtl);
  const std::string text = "1 A = screen:[\"x\"] B = \\A. 2 B:0 C = 3";
  const Run run = run_session(engine, {entry(text, 2), entry("[A B:0 C]")}, checked_config());
  CHECK(run.output == "[[] 2 #<error: unbound: C>]\n");
  CHECK(run.diagnostics.empty());
  CHECK(initials(run.signals) == "RBAARBR");
}

TEST_CASE("a session's expression runs about as fast as a program's") {
  const std::string fib = "Fib = \\N. if:[lt?:[N 2] N add:[Fib:dcr:N Fib:sub:[N 2]]]";
  const Run session = run_session(Engine::kRtl, {entry(fib), entry("Fib:15")}, checked_config());
  const Run program = run_daisy(Engine::kRtl, {fib + " Fib:15"}, checked_config());
  CHECK(session.output == "610\n");
  CHECK(session.result.stats.cycles < program.result.stats.cycles * 11 / 10);
}

TEST_CASE("a session prints and loops in bounded space") {
  const Engine engine = GENERATE(Engine::kNative, Engine::kRtl);
  const std::vector<std::string> entries = {entry("Up = \\N. [N ! Up:inc:N]"), entry("1500:Up:0")};
  CHECK(run_session(engine, entries, small_config()).output == "1500\n");
}

}  // namespace limp::test
