#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

const std::string kRacers = R"(
  Spin = \N. Spin:N
  Wait = \[N V]. if:[zero?:N V Wait:[dcr:N V]]
  Total = \L. if:[nil?:L 0 add:[head:L Total:tail:L]]
)";

// On one node the elements take turns, and on four they race.
void races(const std::string& program, const std::string& lines,
           RunConfig config = checked_config()) {
  prints(kRacers + program, lines, config);
  config.nodes = 4;
  for (const Engine engine : {Engine::kRtl, Engine::kCompiled}) {
    INFO(name_of(engine) << " on four nodes: " << program);
    const Run run = run_daisy(engine, {kRacers + program}, config);
    CHECK(run.result.ending == Ending::kHalted);
    CHECK(run.output == lines + "\n");
  }
}

const std::string kGrowers = R"(
  Cells = \L. Cells:[1 ! L]
  Frames = \N. inc:Frames:N
  Suspensions = \L. Suspensions:[Wait:[9 0] ! L]
  Probes = \N. inc:head:[Probes:N]
  Deep = \N. if:[zero?:N 0 inc:Deep:dcr:N]
  Build = \[N L]. if:[zero?:N L Build:[dcr:N [1 ! L]]]
  Keep = \N. let:[L Build:[N []] seq:[L Wait:[9000 0] head:L]]
  Up = \N. [N ! Up:inc:N]
  Walk = \[L Kept]. if:[nil?:L Kept Walk:[tail:L Kept]]
)";

Run run_in_little_room(const std::string& program) {
  RunConfig config = checked_config();
  config.heap = 8192;
  config.processes = 512;
  return run_daisy(Engine::kNative, {kRacers + kGrowers + program}, config);
}

void fits(const std::string& program, const std::string& line) {
  INFO(program);
  const Run run = run_in_little_room(program);
  CHECK(run.result.ending == Ending::kHalted);
  CHECK(run.output == line + "\n");
}

}  // namespace

TEST_CASE("making a fern, or asking whether it is a list, computes nothing") {
  races("[{} set:[] list?:{Spin:0} nil?:frons:[Spin:0 Spin:0] list?:set:[Spin:0 ! Spin:0]]",
        "[[] [] T [] T]");
}

TEST_CASE("a fern's elements come in the order that they converge") {
  races("{Wait:[3000 ^c] ^a Wait:[600 ^b]} set:[Wait:[3000 3] Wait:[600 2] 1]", "[a b c]\n[1 2 3]");
}

TEST_CASE("an element that diverges or waits for itself loses") {
  races(
      "head:{Spin:0 rec:[Z Z Z] Wait:[30 1]} head:frons:[Spin:0 {2}] head:{Wait:[30 3] ! Spin:0}"
      "rec:[F {inc:head:F Wait:[30 4]} [head:F 1:F]]",
      "1\n2\n3\n[4 5]");
}

TEST_CASE("a fern serves wherever a list does") {
  races(
      "add:{Wait:[9 1] 2} inc:{Spin:0 4} 1:{Wait:[90 6] 0} (\\[A B]. [B A]):{Wait:[90 2] 1}"
      "[inc *]:[{Wait:[90 2] 1}] {dcr}:[[5]] if:{Wait:[90 7] T} seq:{Wait:[90 8] 0}"
      "val:{^inc:8} val:[1 ! {^inc:1}] [0 ! {1 ! 2}] [{{3}}] cons:{Wait:[90 []] 1}",
      "3\n5\n6\n[2 1]\n[2 3]\n[4]\n7\n8\n[9]\n[1 2]\n[0 1 ! 2]\n[[[3]]]\n[1]");
}

TEST_CASE("a list in a fern's tail offers only its head, until set loosens it") {
  races("{Wait:[400 3] ! [Wait:[60 1] 2]} head:set:{Spin:0 ! [Spin:0 4]}", "[1 2 3]\n4");
}

TEST_CASE("errons go after every value") {
  races("{Nope Wait:[30 1]} [isERR? *]:[{Nope ! [Nope 2]}] {Nope} {Wait:[30 1] ! Nope}",
        "[1 #<error: unbound: Nope>]\n[T [] T]\n[#<error: unbound: Nope>]\n"
        "[1 ! #<error: unbound: Nope>]");
  waits_for_spin("isERR?:head:{Nope Spin:0}");
}

TEST_CASE("set and frons name themselves when they are given no list") {
  fails("set:3", "not-a-list: set of 3");
  fails("frons:[1]", "not-a-list: frons of []");
}

TEST_CASE("a winner is found however far down the fern it is") {
  races("head:{" + repeated("Spin:0 ", 40) + "1}", "1");
  races("Try = \\N. {if:[eq?:[N 20] N Spin:0] ! Try:inc:N} head:Try:0", "20");
  races("head:set:[" + repeated("Nope ", 70) + "Wait:[9 2] Nope *]", "2");
  races("rec:[Ring {Spin:0 Wait:[30 5] ! Ring} [head:Ring 2:Ring]]", "[5 5]");
}

TEST_CASE("endless values behind an element do not starve it") {
  races(
      "Find = \\L. if:[one?:head:L ^found Find:tail:L] Zeros = \\N. {0 ! Zeros:N}"
      "Find:{Wait:[60 1] ! [0 *]} Find:{Wait:[60 1] ! Zeros:0}",
      "found\nfound");
}

TEST_CASE("each element of a fern appears once") {
  races(
      "Powers = \\N. if:[zero?:N [] [Wait:[rem:[N 5] lsh:[1 N]] ! Powers:dcr:N]]"
      "Total:set:Powers:20",
      "2097150");
}

TEST_CASE("a race within a race is run on the outer one's loans") {
  races("head:{Spin:0 head:{Spin:0 head:{Spin:0 Wait:[20 1] Spin:0}} head:{Spin:0 Spin:0}}", "1");
}

TEST_CASE("a fern and its tail agree on the order that they share") {
  races(
      "Same = \\[A B]. if:[nil?:A nil?:B zero?:head:A Same:[tail:A B]"
      "                    eq?:[head:A head:B] Same:[tail:A tail:B] []]"
      "Try = \\N. let:[F {Wait:[N 1] Wait:[9 2] Wait:[5 3]}"
      "               let:[G {Wait:[7 0] ! F} Same:par:[G F]]]"
      "[Try:0 Try:6 Try:9 Try:12 Try:30]",
      "[T T T T T]");
}

TEST_CASE("losers that recurse for ever leave room for the winner") {
  RunConfig config = checked_config();
  config.heap = 8192;
  config.processes = 512;
  races("Sink = \\N. inc:Sink:N head:{Sink:0 Sink:1 Wait:[600 1] Sink:2}", "1", config);
}

TEST_CASE("a fern whose members are all stuck is stuck") {
  is_stuck("rec:[Z Z head:{Z Z}]");
  is_stuck("rec:[Z Z head:{head:{Z Z} head:{Z head:{Z Z}}}]");
  is_stuck("rec:[[A B] [head:{B B} head:{A A}] head:{A B}]");
}

TEST_CASE("one member that can run keeps nested races going") {
  races("rec:[Z Z head:{head:{Z Z} head:{Z head:{Z Wait:[300 1]}}}]", "1");
}

TEST_CASE("a loser that grows is forsaken, whatever it grows in and wherever it stands") {
  const std::string loser = GENERATE("Cells:[]", "Frames:0", "Suspensions:[]", "Probes:0");
  fits("head:{" + loser + " Wait:[20000 1]}", "1");
  fits("head:{Wait:[20000 1] " + loser + "}", "1");
  fits("head:{" + repeated(loser + " ", 20) + "Wait:[20000 1] Cells:[] Probes:0}", "1");
  fits("head:{Spin:0 head:{" + loser + " Wait:[20000 1]}}", "1");
  fits("let:[L " + loser + " head:{inc:L Wait:[20000 1] dcr:L}]", "1");
}

TEST_CASE("losers that hold one growing list between them go before the winner") {
  fits("head:{Wait:[200000 1] ! (\\S. {Walk:[S S] Walk:[S S]}):Up:0}", "1");
}

TEST_CASE("a winner may need much of the store itself") {
  fits("head:{Keep:3000 Cells:[]}", "1");
  fits("head:{Cells:[] Deep:420}", "420");
  fits("head:{Deep:200 Frames:0}", "200");
}

TEST_CASE("a loser gives its storage back to the work that follows the race") {
  fits("let:[F {Cells:[] Wait:[1000 0]} [head:F Keep:6000 list?:F]]", "[0 1 T]");
  fits("let:[F {Frames:0 Wait:[9000 0]} [head:F Deep:420 list?:F]]", "[0 420 T]");
}

TEST_CASE("a run that needs a forsaken element is out of the store that it filled") {
  CHECK(run_in_little_room("{Cells:[] Wait:[20000 1]}").result.ending == Ending::kOutOfCells);
  CHECK(run_in_little_room("head:{Cells:[] Cells:[]}").result.ending == Ending::kOutOfCells);
  CHECK(run_in_little_room("head:{Frames:0 Frames:0}").result.ending == Ending::kOutOfProcesses);
}

TEST_CASE("abandoned losers are reclaimed") {
  races("Go = \\N. if:[zero?:N ^end Go:head:{Spin:0 Wait:[1 dcr:N] Spin:1}] Go:150", "end",
        small_config());
}

TEST_CASE("par returns its argument, whatever that is") {
  races(
      "par:[Wait:[9 1] 2] par:[] par:3 par:[1 ! 2] par:[Wait:[9 4] *] [par *]:[[[5]]]"
      "par:{Wait:[90 2] 1} par:Nope",
      "[1 2]\n[]\n3\n[1 ! 2]\n[4 *]\n[[5]]\n[1 2]\n#<error: unbound: Nope>");
}

TEST_CASE("par waits for no element and no tail") {
  races(
      "Up = \\N. [N ! Up:inc:N] 1:par:[Spin:0 1] head:par:[2 ! Spin:0] head:par:[3 ! Nope]"
      "4:par:Up:0 5:par:fix:[Ring 4 5 ! Ring] list?:par:{Spin:0}",
      "1\n2\n3\n4\n5\nT");
}

TEST_CASE("a forked operand changes neither a result nor which erron it is") {
  races(
      "sub:[Wait:[30 5] Wait:[30 3]] if:[ge?:[Wait:[30 1] Wait:[3 2]] 0 1]"
      "same?:[Wait:[30 ^a] Wait:[30 ^a]] add:[Wait:[30 Left] Wait:[1 Right]]"
      "lt?:[Wait:[30 1] Wait:[1 ^y]]",
      "2\n1\nT\n#<error: unbound: Left>\n#<error: not-a-number: lt? of y>");
}

// Compiled code may meet the divergence first.
TEST_CASE("the interpreter gives a faulty left operand's erron, though a forked one diverges") {
  const Engine engine = GENERATE(Engine::kNative, Engine::kRtl);
  RunConfig config = checked_config();
  config.nodes = GENERATE(1, 4);
  const std::string program = "mpy:[Wait:[30 ^x] Spin:0] same?:[Wait:[30 Left] Spin:0]";
  for (const std::string& text :
       {program, with_unstable_primitives(program), with_open_names(program)}) {
    const Run run = run_daisy(engine, {kRacers + text}, config);
    CHECK(run.result.ending == Ending::kHalted);
    CHECK(run.output == "#<error: not-a-number: mpy of x>\n#<error: unbound: Left>\n");
  }
}

}  // namespace limp::test
