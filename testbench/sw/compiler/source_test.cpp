// From text to core: the parser, the plan and the translation.
#include <string>
#include <vector>

#include "sw/microcode/firmware_image.h"
#include "testbench/sw/compiler/core_text.h"

namespace limp::compiler {
namespace {

using Lines = std::vector<std::string>;

Lines interpreted_in(const Request& request) {
  Lines found;
  for (const Interpreted& it : compile(request, firmware_image()).interpreted) {
    found.push_back(it.where.function + ": " + it.reason);
  }
  return found;
}

Lines interpreted_in(const std::string& source) { return interpreted_in(request_for(source)); }

TEST_CASE("the parser ends a command where the firmware's reader does") {
  const std::vector<Command> commands =
      parse("\uFEFFA = F:\r\n [1 | ]\r 2] é\u00A0\"x`\"\"\n(G\n:-3) <1 ! [2 *]>");
  Lines texts;
  for (const Command& command : commands) texts.emplace_back(command.text);
  CHECK(texts == Lines{"A = F:\r\n [1 | ]\r 2]", "é", "\"x`\"\"", "(G\n:-3)", "<1 ! [2 *]>"});
  CHECK(commands[0].name == "A");
  CHECK(commands[2].value.name == "x\"");
  CHECK(commands[3].line == 4);
  CHECK(commands[4].value.ending == Syntax::kRepeats);
}

TEST_CASE("a known function takes the parts of its list as parameters") {
  CHECK(core_of(R"(Last = \[X ! Xs]. if:[Xs Last:Xs X]  F = \L. Last:[1 ! L])") ==
        "F(a) = (Last 1 a)\n"
        "Last(a b) = (if b (bind c b (Last (head c) (tail c))) a)\n");
}

TEST_CASE("a list that is too short is built, so that its erron is the interpreter's") {
  CHECK_THAT(core_of(R"(G = \[A B]. B  F = \X. G:[X])"),
             Catch::StartsWith("F(a) = (bind b (pair a []) (G (head b) (head (tail b))))"));
}

TEST_CASE("a primitive on a list written in place builds no list") {
  const auto [source, core] = GENERATE(table<std::string, std::string>({
      {"add:[X 1]", "(add a 1)"},
      {"inc:[X]", "(inc a)"},
      {"1:X", "(head (tail a))"},
      {"if:[X 1]", "(if a 1 [])"},
      {"seq:[X 2]", "(bind b a 2)"},
      {"cons:[X 3]", "(pair a 3)"},
      {"%case:[X 4 5 6]", "(select 4 a 5 6)"},
      {"rec:[[C D] [[X ! D] [1 ! C]] C]", "(rec b (pair a c) c (pair 1 b) b)"},
      {"[^a ^[1 2 3] ! Fob]", "(pair @\"a\" (pair @^[1 2 3] @Fob))"},
  }));
  CHECK(core_of("F = \\X. " + source) == "F(a) = " + core + "\n");
}

TEST_CASE("an assigned name wins over a formal, and a formal over the library") {
  CHECK(core_of(R"(X = 7  F = \[X map]. [X ! map])") ==
        "F(a b) = (pair 7 b)\n"
        "F.2(a) = (F (head a) (head (tail a)))\n");
}

TEST_CASE("a program of plain functions and streams is compiled whole") {
  CHECK(interpreted_in(R"(Ones = [1 ! Twos]  Twos = [2 ! Ones]  take:[3 Ones])").empty());
}

TEST_CASE("only what mentions a name that changes is interpreted") {
  CHECK(interpreted_in(R"(G = \X. X  F = \X. G:X  H = \X. F:X  H:1  G = 2)") ==
        Lines{"F: G is assigned again"});
  CHECK(interpreted_in(R"(F = \X. Late  F:1  Late = 2  F:1)") ==
        Lines{"F: Late may be read before it is assigned"});
}

TEST_CASE("val takes with it only the calls that might be calls of it") {
  CHECK(interpreted_in(R"(Ask = \[G]. G:1  Run = \X. val:X  Ask:[Run])") ==
        Lines{"Run: it calls val"});
  CHECK_THAT(interpreted_in(R"(Ask = \[G]. G:1  Plain = \X. inc:X  Plain:Ask:[val])").at(0),
             Catch::StartsWith("Ask: it calls an unknown function"));
}

TEST_CASE("a program that evaluates text is left as it is") {
  const Request request = request_for("val:head:parses:console:[]");
  const Compilation result = compile(request, firmware_image());
  CHECK_FALSE(result.is_linked);
  CHECK(result.texts == request.texts);
}

TEST_CASE("a program that outgrows the control store keeps its loop compiled") {
  std::string source = R"(Loop = \[N S]. if:[zero?:N S Loop:[dcr:N add:[N S]]])";
  for (int at = 0; at < 100; ++at) {
    source += "\nCold" + std::to_string(at) + " = \\X. [mpy:[X " + std::to_string(at) + "] X]";
    source += "  Cold" + std::to_string(at) + ":Loop:[9 0]";
  }
  Request request = request_for(source);
  request.control_store = static_cast<int>(firmware_image().words.size()) + 150;
  const Compilation result = compile(request, firmware_image());
  CHECK(result.compiled_words > 0);
  CHECK(result.compiled_words <= 150);
  CHECK_FALSE(result.interpreted.empty());
  for (const Interpreted& it : result.interpreted) CHECK(it.where.function != "Loop");
}

}  // namespace
}  // namespace limp::compiler
