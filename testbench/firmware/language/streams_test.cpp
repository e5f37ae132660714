#include "sw/engine/string_device.h"
#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

const std::string kTopLevel = "screen:issues:[val *]:[parses:console:\"& \"]";

struct Machine {
  Engine engine;
  int nodes;
  WaitPolicy wait;

  RunResult run(Device& device, RunConfig config = checked_config()) const {
    config.nodes = nodes;
    config.wait = wait;
    config.heap /= nodes;
    return run_on(engine, config, device);
  }
};

const std::vector<Machine> kMachines = {{Engine::kNative, 1, WaitPolicy::kQueue},
                                        {Engine::kRtl, 1, WaitPolicy::kPoll},
                                        {Engine::kRtl, 4, WaitPolicy::kQueue},
                                        {Engine::kCompiled, 2, WaitPolicy::kQueue}};

void answers(const std::string& program, const std::string& typed, const std::string& output) {
  for (const Machine& machine : kMachines) {
    INFO(program << " on " << typed << " with " << machine.nodes << " nodes, "
                 << name_of(machine.engine));
    DaisyDevice device(program);
    device.feed(ports::kConsole, typed);
    CHECK(machine.run(device).ending == Ending::kHalted);
    CHECK(device.output() == output);
  }
}

void interprets(const std::string& typed, const std::string& lines) {
  answers(kTopLevel, typed, lines + "\n[]\n");
}

// The native engine takes enough text to fill the heap hundreds of times over.
void copes_with(const std::string& program, std::string (*line)(int), const std::string& start) {
  for (const Engine engine : kEveryEngine) {
    INFO(name_of(engine) << ": " << program);
    const std::size_t bytes = engine == Engine::kNative ? 100'000 : 1'000;
    DaisyDevice device(program);
    for (std::size_t i = 0; i < bytes; ++i) device.feed(ports::kConsole, line(static_cast<int>(i)));
    device.close_output_after(bytes);
    const RunResult result = run_on(engine, small_config(), device);
    CHECK(result.ending == Ending::kOutputClosed);
    CHECK(result.stats.collections > 1);
    CHECK_THAT(device.output(), Catch::StartsWith(start));
  }
}

}  // namespace

TEST_CASE("console gives characters, and replaces what is not UTF-8") {
  answers("console:\"\"", "aé€😀", "[a é € 😀]\n");
  answers("console:\"\"", "", "[]\n");
  answers("screen:console:\"\"", "caf\xE9\n\xFF\xE2\x82", "caf\uFFFD\n\uFFFD\uFFFD[]\n");
  answers("head:console:\"\" console:\"\"", "abc", "a\n[b c]\n");
}

TEST_CASE("a character is the literal of its spelling") {
  answers("X = 5 let:[[A B C] console:\"\" [isIDE?:A same?:[A ^X] same?:[B T] same?:[^XX A] C]]",
          "XT1", "[T T T [] 1]\n");
  answers("X = 5 (\\Y. [val *]:[console:\"\"]):6", "XYZ", "[5 6 #<error: unbound: Z>]\n");
  answers("X = 5 let:cons:[[] cons:[[] console:\"\"]]", "X", "5\n");
}

TEST_CASE("screen writes any element, and stops at an erron") {
  prints("screen:[\"ab\" 1 ^[c \"d\"]] screen:[]", "ab1[c \"d\"][]\n[]");
  prints("screen:[1 Nope 2]", "1#<error: unbound: Nope>");
  prints("screen:[\"a\" screen:[\"b\"] \"c\"]", "ab[]c[]");
}

TEST_CASE("issues gives what the top level prints, one character at a time") {
  const std::string values = "-5 ^[a {b ! c} (\\X.^F:\"`n\")] [1 [2 *] *] [1 ! 2] add parses 1:[]";
  const std::string printed = run_daisy(Engine::kNative, {values}, checked_config()).output;
  answers("screen:issues:[" + values + "]", "", printed + "[]\n");
  prints("Loop = \\N. Loop:N take:[3 issues:[[1 Loop:0]]] take:[2 issues:[1 ! Loop:0]]",
         "[[ 1  ]\n[1 \n]");
}

TEST_CASE("parses reads commands from literals of any length") {
  prints("parses:[\"F:[1 \" \"x\" \"\" \"y] X =\" \"`n2\"] parses:[]", "[F:[1 xy] X = 2]\n[]");
  prints("same?:[head:parses:[\"new\"] head:parses:[\"n\" \"ew\"]] same?:parses:[\"p q\"]",
         "T\n[]");
}

TEST_CASE("a stream primitive's erron names it") {
  fails("screen:5", "not-a-list: screen of 5");
  fails("issues:5", "not-a-list: issues of 5");
  fails("parses:5", "not-a-list: parses of 5");
  fails("parses:[5]", "syntax: parses of 5");
  fails("input:^a", "not-a-number: input of a");
  fails("input:3", "unbound: no --input 3=FILE was given");
  fails("output:[-1 []]", "unbound: no --output -1=FILE was given");
}

TEST_CASE("the one-line top level assigns, exactly") {
  interprets("X = 1\nL = [X]\nX = 2\nL", "X\nL\nX\n[2]");
  interprets("F = \\N. add:[N G]\nG = 1\nF:5\nadd = sub\nF:5\nN = 0\nF:5",
             "F\nG\n6\nadd\n4\nN\n-1");
  interprets("T = 3 T head = 0 length:[1] screen:[^a]", "T\n3\nhead\n1\na[]");
  answers("Y = 1 Old = \\N. [Y Z]\n" + kTopLevel + " Old:0", "Y = 2 Z = 3", "Y\nZ\n[]\n[2 3]\n");
  answers("screen:issues:(map:val):parses:console:\"\"", "Q = 2 inc:Q", "Q\n3\n[]\n");
}

TEST_CASE("after a syntax error parses goes on at the next line") {
  interprets("1 ] 2\n3", "1\n#<error: syntax: 1:3: expected an expression, but found ']'>\n3");
  interprets("-\n4\r\n[5",
             "#<error: syntax: 1:1: a digit must follow '-'>\n4\n"
             "#<error: syntax: 3:1: '[' is never closed>");
}

TEST_CASE("the one-line top level prints a value before it reads the next line") {
  const Machine machine = GENERATE(from_range(kMachines));
  DaisyDevice device(kTopLevel);
  device.feed(ports::kConsole, "inc:\n1\n");
  device.hold_open(ports::kConsole);
  CHECK(machine.run(device).ending == Ending::kStuck);
  CHECK(device.output() == "2\n");
  CHECK(device.output(ports::kConsole) == "& & & ");
}

TEST_CASE("speculation neither reads nor writes") {
  RunConfig config = checked_config();
  config.sergeant = config.speculative_cons = true;
  DaisyDevice device(kUp + "2:par:[screen:[1] output:[0 [2]] seq:[400:Up:0 head:console:\"\"]]",
                     {0, 1, 0});
  device.feed(ports::kConsole, "abc");
  CHECK(kMachines[2].run(device, config).ending == Ending::kHalted);
  CHECK(device.output() == "a\n");
  CHECK(device.output(ports::output(0)).empty());
  CHECK(device.bytes_read(ports::kConsole) == 1);
}

TEST_CASE("endless streams run in bounded space") {
  const auto text = [](int) { return std::string("ab"); };
  copes_with("Text = console:\"\" screen:Text", text, "abab");
  copes_with(kUp + "screen:issues:[Up:0]", text, "[0 1 2 ");
  copes_with(
      kTopLevel,
      [](int i) { return "(\\x" + std::to_string(i) + ".^y" + std::to_string(i) + "):0\n"; },
      "y0\ny1\n");
  copes_with(kUp + kTopLevel, [](int) { return std::string("Up:0\n"); }, "[0 1 2 ");
}

TEST_CASE("two outputs both advance while one prints for ever") {
  const Machine machine = GENERATE(from_range(kMachines));
  const std::string other = GENERATE("[\"b\" *]", "seq:[300:Up:0 [\"b\" *]]");
  DaisyDevice device(kUp + "output:[0 issues:Up:0] output:[1 " + other + "]", {0, 0b11, 0});
  device.close_output_after(300, ports::output(1));
  CHECK(machine.run(device, small_config()).ending == Ending::kOutputClosed);
  CHECK(device.output() == "[]\n[]\n");
  CHECK_THAT(device.output(ports::output(0)), Catch::StartsWith("0\n1\n2\n3\n"));
  CHECK(device.output(ports::output(1)) == std::string(300, 'b'));
}

TEST_CASE("a run ends when every output has written all its lists, in order") {
  const Machine machine = GENERATE(from_range(kMachines));
  DaisyDevice device(
      kUp + "output:[5 input:2] output:[5 [200:Up:0 ! output:[0 [100:Up:0]]]] output:[5 [^z]]",
      {0b100, 0b100001, 0});
  device.feed(ports::input(2), "naïve ");
  const RunResult result = machine.run(device);
  CHECK(result.ending == Ending::kHalted);
  CHECK(result.status == 0);
  CHECK(device.output(ports::output(5)) == "naïve 200z");
  CHECK(device.output(ports::output(0)) == "100");
}

TEST_CASE("an erron ends an output's list, and is reported") {
  const Machine machine = GENERATE(from_range(kMachines));
  DaisyDevice device("output:[1 [1 Nope 2]] output:[1 [3]]", {0, 0b10, 0});
  CHECK(machine.run(device).status == 1);
  CHECK(device.output(ports::output(1)) == "13");
  CHECK(device.diagnostics() == "output 1 ends in #<error: unbound: Nope>\n");
}

}  // namespace limp::test
