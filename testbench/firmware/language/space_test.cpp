#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

void streams(const std::string& program, const std::string& start) {
  constexpr std::size_t kBytes = 6000;  // more elements than the heap has cells
  for (const Engine engine : kEveryEngine) {
    INFO(name_of(engine) << ": " << program);
    const Run run = run_daisy(engine, {program}, small_config(), kBytes);
    CHECK(run.result.ending == Ending::kOutputClosed);
    CHECK(run.result.stats.collections > 0);
    CHECK(run.output.substr(0, start.size()) == start);
  }
}

}  // namespace

TEST_CASE("a tail call takes no space") {
  const std::string call = GENERATE(as<std::string>(), "Go:dcr:N", "let:[M dcr:N Go:M]",
                                    "rec:[M dcr:N Go:M]", "seq:[N Go:dcr:N]", "(\\M. Go:M):dcr:N",
                                    "and:[T Go:dcr:N]", "val:^Go:dcr:N", "(0:[if]):[T Go:dcr:N]");
  prints("Go = \\N. if:[zero?:N ^end " + call + "] Go:600", "end", small_config());
}

TEST_CASE("a variable that is passed along builds no chain") {
  prints("Go = \\[N V]. if:[zero?:N V Go:[dcr:N V]] Go:[1200 (\\X.X):^end]", "end", small_config());
}

TEST_CASE("an infinite list prints in bounded space") {
  streams(kUp + "Up:0", "[0 1 2 ");
  streams(kUp + "[^a [Up:0] ^b]", "[a [[0 1 2 ");
  streams(kUp + "[^a ! Up:0]", "[a 0 1 2 ");
  streams(kUp + "Naturals = Up:0 Naturals", "[0 1 2 ");
  streams("rec:[Z [0 ! [inc *]:[Z]] Z]", "[0 1 2 ");
  streams("fix:[Z 0 ! [\\[N]. inc:N *]:[Z]]", "[0 1 2 ");
  streams(kUp + "(\\S. [add *]:[S tail:S]):Up:0", "[1 3 5 ");
}

TEST_CASE("a function that uses nothing around it keeps nothing around it") {
  const std::string map = "Map = \\[F [X ! Rest]]. [F:X ! Map:[F Rest]]\n";
  streams(kUp + map + "(\\S. Map:[\\S. let:[Y S mpy:[Y S]] S]):Up:0", "[0 1 4 9 ");
}

TEST_CASE("a stream that is consumed is not kept") {
  const std::string drop = "Drop = \\[N S]. if:[zero?:N head:S seq:[S Drop:[dcr:N tail:S]]]\n";
  prints(kUp + "(\\S. 1200:S):Up:0", "1200", small_config());
  prints(kUp + "(\\S. inc:1200:S):Up:0", "1201", small_config());
  prints(kUp + "(\\S. add:[head:S 1200:S]):Up:1", "1202", small_config());
  prints(kUp + drop + "Drop:[1200 Up:0]", "1200", small_config());
}

TEST_CASE("a frame keeps no variable that is dead") {
  const std::string body = GENERATE(
      as<std::string>(), "add:[1200:S 0]", "mpy:[1200:S One]", "sub:[1200:S Id:0]",
      "if:[same?:[1200:S 1200] 1200 One]", "if:[lt?:[1200:S One] 0 1200]", "seq:[1200:S 1200]",
      "and:[nil?:nil?:1200:S 1200]", "or:[nil?:1200:S 1200]", "(\\N. mpy:[N One]):1200:S",
      "(seq:[1200:S Id]):1200", "let:[N 1200:S if:[zero?:N One N]]", "let:[N 1200:S add:[N 0]]");
  prints(kUp + "Id = \\X. X  F = \\[S One]. " + body + " F:[Up:0 1]", "1200", small_config());
}

TEST_CASE("a closure or a suspension keeps no variable that is dead") {
  const std::string body =
      GENERATE(as<std::string>(), "Last:[S \\V. add:[V One]]", "Last:[S Adder:One]",
               "Last:[S if:[One inc]]", "let:[G Adder:One Last:[S G]]",
               "rec:[G \\V. if:[One inc:V G:V] Last:[S G]]", "Last:[S ! Id:[Adder:One]]");
  prints(kUp + "Id = \\X. X  Adder = \\A. \\B. add:[A B]  Last = \\[L H]. seq:[1200:L H:1200]\n" +
             "F = \\[S One]. " + body + " F:[Up:0 1]",
         "1201", small_config());
}

TEST_CASE("an interpreted argument that uses a head does not keep its tail") {
  const std::string program =
      kUp + "Id = \\X. X  Sum = \\[A L]. add:[1200:L A]  F = \\S. Sum:[Id:head:S tail:S] F:Up:1";
  for (const Engine engine : {Engine::kNative, Engine::kRtl}) {
    CHECK(run_daisy(engine, {program}, small_config()).output == "1203\n");
  }
}

TEST_CASE("val sees every variable wherever it can arrive") {
  prints("F = \\[X Y]. add:[length:X val:^Y] F:[[1] 2]", "3");
  prints("F = \\[G X Y]. add:[length:X G:^Y] F:[\\Z. 0 [1] 2] F:[val [1] 2]", "1\n3");
}

TEST_CASE("ending in a variable is a tail call") {
  const std::string step = GENERATE(as<std::string>(), "Both:[T Go:dcr:N]", "All:[T T Go:dcr:N]",
                                    "(0:[Both]):[T Go:dcr:N]", "let:[R Go:dcr:N if:[N R 0]]");
  prints(
      "Both = \\[A B]. if:[A B []]  All = \\[A B C]. Both:[A Both:[B C]]\n"
      "Go = \\N. if:[zero?:N ^end " +
          step + "] let:[R Go:1200 [R R]]",
      "[end end]", small_config());
}

TEST_CASE("a value is reclaimed once no command mentions its name") {
  std::string program = kUp;
  for (const std::string name : {"A", "B", "C", "D", "E", "F"}) {
    program.append(name).append(" = Up:0 300:").append(name).append(" 0:").append(name) += "\n";
  }
  prints(program, repeated("300\n0\n", 5) + "300\n0", small_config());
}

TEST_CASE("a long list takes no frame or suspension for each element") {
  RunConfig config = checked_config();
  config.processes = 128;
  prints("399:[" + repeated("neg:1 ", 400) + "]", "-1", config);
  prints("if:[" + repeated("[] 1 ", 300) + "2]", "2", config);
  prints("seq:[" + repeated("1 ", 400) + "2]", "2", config);
  prints("^[" + repeated("a ", 400) + "b]", "[" + repeated("a ", 400) + "b]", config);
}

}  // namespace limp::test
