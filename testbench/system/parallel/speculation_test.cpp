#include "testbench/support/catch.h"
#include "testbench/system/parallel/measure.h"

namespace limp::test {
namespace {

enum class Kind { kPar, kSergeant, kCons };

RunConfig speculating(RunConfig config, Kind kind) {
  config.sergeant = kind == Kind::kSergeant;
  config.speculative_cons = kind == Kind::kCons;
  // The sergeant rule acts only on probes that miss the cache.
  if (kind == Kind::kSergeant) config.placement = Placement::kSink;
  return config;
}

// The list, with par in front where that is the kind under test.
std::string started(Kind kind, const std::string& list) {
  return (kind == Kind::kPar ? "par:" : "") + list;
}

}  // namespace

TEST_CASE("speculation does not read a name before its last assignment") {
  const Kind kind = GENERATE(Kind::kPar, Kind::kSergeant, Kind::kCons);
  const std::string pair = started(kind, "[Wait:[1 0] ! Wait:[1 [inc:X]]]");
  const std::string program = "X = 1  L = " + started(kind, "[X X]") +
                              " Peek = \\N. inc:X  Peek:0  P = [Wait:[1 0] ! Peek:0]  Q = " + pair +
                              " R = " + started(kind, "[Peek:0]") +
                              " head:P head:Q head:L Wait:[300 0] X = 10  P Q L R";
  const RunStats stats = measure(program, "2\n0\n0\n1\n0\n[0 ! 11]\n[0 11]\n[1 10]\n[11]",
                                 speculating(machine(4), kind));
  CHECK(stats.speculative_microwords > 0);
}

TEST_CASE("divergent speculation that stays reachable neither starves a run nor exhausts it") {
  const Kind kind = GENERATE(Kind::kPar, Kind::kSergeant, Kind::kCons);
  const int nodes = GENERATE(1, 4);
  // Each runs away in its own manner: in time, in frames, in cells and in sparks.
  const std::string program =
      "Hoard = \\L. Hoard:[0 ! L]  Bomb = \\N. add:[Bomb:N Bomb:N]"
      "L = " +
      started(kind, "[Wait:[1 1] Spin:0 Sink:0 Hoard:[] Bomb:0 ! Up:0]") +
      " P = [Wait:[1 2] ! Sink:0] head:L head:P Tree:8 1500:Up:0 head:L head:P";
  const std::string lines = "1\n2\n256\n1500\n1\n2";
  const RunConfig config = speculating(cramped_machine(nodes), kind);
  RunConfig plain = cramped_machine(1);
  plain.placement = config.placement;
  CHECK(measure(program, lines, config).eval_cycles <
        6 * measure(program, lines, plain).eval_cycles);
}

TEST_CASE("a fern's loser that hoards is forsaken, and the winner gets its storage") {
  RunConfig config = cramped_machine(GENERATE(1, 4));
  config.heap = 4096 / config.nodes;
  config.max_cycles = 10'000'000;
  const std::string race = GENERATE("{Hoard:[] Win:0}", "{Win:0 Spin:0 Hoard:[] Hoard:[1]}");
  measure(R"(Hoard = \L. Hoard:[0 ! L]
    Twice = \L. add:[length:L length:L]
    Win = \N. seq:[Wait:[6000 0] Twice:range:[N 2500]]
    head:)" + race,
          "5000", config);
}

TEST_CASE("speculation that hoards gives its storage back to needed work") {
  RunConfig config = cramped_machine(2);
  config.heap = 8192 / config.nodes;
  config.max_cycles = 10'000'000;
  measure(R"(Hoard = \L. Hoard:[0 ! L]
    Twice = \L. add:[length:L length:L]
    Kept = par:[0 Hoard:[]]
    Wait:[4000 0] Twice:range:[0 7000] head:Kept)",
          "0\n14000\n0", config);
}

TEST_CASE("forks that recurse deeply leave their tables to needed work") {
  RunConfig config = cramped_machine(GENERATE(2, 4, 16));
  config.processes = 1024;
  measure(R"(Deep = \N. if:[zero?:N 0 inc:Deep:dcr:N]
    Many = \N. if:[zero?:N Deep:700 add:[Many:dcr:N Many:dcr:N]]
    Many:4)",
          "11200", config);
}

TEST_CASE("abandoned speculation is reclaimed") {
  const Kind kind = GENERATE(Kind::kPar, Kind::kSergeant, Kind::kCons);
  const std::string program =
      "Go = \\N. if:[zero?:N ^end Go:head:" + started(kind, "[Wait:[1 dcr:N] Spin:0 ! Sink:0]") +
      "] Go:600";
  CHECK(measure(program, "end", speculating(cramped_machine(2), kind)).collections > 0);
}

TEST_CASE("a forked operand that an erron makes needless is reclaimed") {
  const std::string runaway = GENERATE("Spin:0", "Sink:0", "Bomb:0");
  measure(
      "Bomb = \\N. add:[Bomb:N Bomb:N]"
      "Go = \\N. if:[zero?:N ^end isERR?:add:[Wait:[3 ^x] " +
          runaway + "] Go:dcr:N] Go:150",
      "end", cramped_machine(4));
}

}  // namespace limp::test
