#include "testbench/firmware/language/expect.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

// An application is resolved differently as a command, an element, a test and on a computed list.
void computes(const std::string& function, const std::string& operands, const std::string& value) {
  const std::string call = function + ":" + operands;
  prints(call + " [" + call + "] if:[" + call + " ^yes ^no] " + function + ":(" + operands + ")",
         value + "\n[" + value + "]\n" +
             (value[0] == '#' ? value
              : value == "[]" ? "no"
                              : "yes") +
             "\n" + value);
}

void rejects(const std::string& function, const std::string& operands, const std::string& message) {
  computes(function, operands, "#<error: " + message + ">");
}

}  // namespace

TEST_CASE("one-operand arithmetic takes a number or a list's first element") {
  computes("inc", "8", "9");
  computes("dcr", "[8 ^ignored]", "7");
  computes("neg", "[-8]", "8");
  computes("zero?", "[0]", "T");
  computes("zero?", "-1", "[]");
  prints("[one?:1 one?:[2] neg?:-9 neg?:0 pos?:0 pos?:[-9]]", "[T [] T [] T []]");
  rejects("inc", "[[8]]", "not-a-number: inc");
  rejects("zero?", "[]", "not-a-number: zero? of []");
}

TEST_CASE("division truncates towards zero") {
  computes("div", "[-9 4]", "-2");
  computes("div", "[-9 -4]", "2");
  computes("rem", "[-9 4]", "-1");
  computes("rem", "[9 -4]", "1");
  computes("rem", "[-2147483648 -1]", "0");
  rejects("div", "[9 0]", "divide-by-zero: div");
  rejects("rem", "[0 0]", "divide-by-zero: rem");
}

TEST_CASE("a result that does not fit is an erron") {
  computes("mpy", "[-65536 32768]", "-2147483648");
  rejects("mpy", "[65536 32768]", "overflow: mpy");
  rejects("add", "[2147483647 1]", "overflow: add");
  rejects("sub", "[0 -2147483648]", "overflow: sub");
  rejects("div", "[-2147483648 -1]", "overflow: div");
  rejects("inc", "[2147483647]", "overflow: inc");
  rejects("dcr", "-2147483648", "overflow: dcr");
  rejects("neg", "-2147483648", "overflow: neg");
}

TEST_CASE("comparisons are signed") {
  const auto [name, below, equal, above] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"lt?", "T", "[]", "[]"},
          {"le?", "T", "T", "[]"},
          {"eq?", "[]", "T", "[]"},
          {"ne?", "T", "[]", "T"},
          {"ge?", "[]", "T", "T"},
          {"gt?", "[]", "[]", "T"},
      }));
  computes(name, "[-2147483648 2147483647]", below);
  computes(name, "[-3 neg:3]", equal);
  computes(name, "[1 -1]", above);
  rejects(name, "[^a 1]", "not-a-number: " + name + " of a");
  rejects(name, "[1 []]", "not-a-number: " + name + " of []");
}

TEST_CASE("shifts take their count modulo 32 and never overflow") {
  prints("[lsh:[3 31] lsh:[1 33] lsh:[1 -1] rsh:[-2 1] rsh:[-2 32] arsh:[-2 63] xor:[-1 5]]",
         "[-2147483648 2 -2147483648 2147483647 -2 -1 -6]");
}

TEST_CASE("two operands must be there, and more are ignored") {
  computes("sub", "[5 3 div:[1 0]]", "2");
  computes("add", "[4 *]", "8");
  computes("add", "[4 ! tail:[0 1]]", "5");
  rejects("add", "[4]", "not-a-list: add of []");
  rejects("mpy", "4", "not-a-list: mpy of 4");
}

TEST_CASE("and, or and not are bitwise on integers and logical otherwise") {
  computes("and", "[6 3]", "2");
  computes("or", "[6 3]", "7");
  computes("and", "[0 ^b]", "b");
  computes("and", "[^a 6]", "6");
  computes("and", "[6 []]", "[]");
  computes("or", "[0 ^b]", "0");
  computes("or", "[^a 6]", "a");
  computes("or", "[[] 6]", "6");
  prints("[not:5 not:^a not:[5] not:[]]", "[-6 [] [] T]");
}

TEST_CASE("and and or skip the right operand only when a non-integer decides") {
  prints(kSpin + "and:[[] Spin:0] or:([^a Spin:0]) or:[^a ! Spin:0]", "[]\na\na");
  rejects("and", "[0 Missing]", "unbound: Missing");
  rejects("or", "[1 Missing]", "unbound: Missing");
}

TEST_CASE("same? is true of equal atoms alone") {
  computes("same?", "[-4 neg:4]", "T");
  computes("same?", "[0 []]", "[]");
  computes("same?", "[^T zero?:0]", "T");
  prints("let:[[L F] [[1] \\X.X] [same?:[L L] same?:[F F] same?:[add add]]]", "[[] [] []]");
}

TEST_CASE("each type predicate holds of its own type") {
  const std::string values = ":[[[] [1] 0 ^a T add \\X.X ^f:x]]";
  prints("[nil? *]" + values, "[T [] [] [] [] [] [] []]");
  prints("[list? *]" + values, "[[] T [] [] [] [] [] []]");
  prints("[isNML? *]" + values, "[[] [] T [] [] [] [] []]");
  prints("[isIDE? *]" + values, "[[] [] [] T T [] [] []]");
  prints("[isERR? *]:[[[] 0 Missing [Missing]]]", "[[] [] T []]");
}

TEST_CASE("head and tail compose, and fail on anything but a list") {
  prints("head:tail:head:(\\X.X):[[1 2 3]] tail:[1 ! 2]", "2\n2");
  rejects("head", "[]", "not-a-list: head of []");
  rejects("tail", "tail:[1 ! ^a]", "not-a-list: tail of a");
  rejects("head", "^f:x", "not-a-list: head");
}

TEST_CASE("cons evaluates neither operand") {
  prints(kSpin + "list?:cons:[Spin:0 Spin:0] tail:cons:([Spin:0 2]) cons:[1 [2]]", "T\n2\n[1 2]");
  rejects("cons", "[1]", "not-a-list: cons of []");
}

TEST_CASE("if takes the first clause whose test is not []") {
  computes("if", "[[] Missing 0 ^second Missing]", "second");
  computes("if", "[[] 1 [] 2]", "[]");
  computes("if", "[^else]", "else");
  computes("if", "[]", "[]");
  computes("if", "[[] 1 2 *]", "2");
  computes("if", "[[] 1 ! tail:[0 3]]", "3");
  rejects("if", "[[] 1 ! 2]", "not-a-list: if of 2");
  prints(kSpin + "if:[T 1 ! Spin:0]", "1");
}

TEST_CASE("seq evaluates every step and gives the last") {
  computes("seq", "[1 [Missing] 3]", "3");
  computes("seq", "[]", "[]");
  rejects("seq", "[1 Missing 3]", "unbound: Missing");
  waits_for_spin("seq:[Spin:0 1]");
}

TEST_CASE("an erron is passed on, the leftmost first") {
  for (const char* name : {"add", "sub", "div", "le?", "same?", "and", "or"}) {
    rejects(name, "[Left Right]", "unbound: Left");
    rejects(name, "[1 Right]", "unbound: Right");
  }
  for (const char* name : {"nil?", "isNML?", "not", "zero?", "inc", "tail", "val", "let", "if",
                           "cons", "0", "[]", "[inc]", "(\\X.1)"}) {
    rejects(name, "Missing", "unbound: Missing");
  }
  fails(kSpin + "Left:Spin:0", "unbound: Left");
  prints(kSpin + "isERR?:mpy:[Left Spin:0]", "T");
}

TEST_CASE("only an erron that is printed changes the status") {
  prints("Bad = div:[1 0] isERR?:Bad 1:[Bad 2]", "T\n2");
  prints("[[1 ! Missing]] 2", "[[1 ! #<error: unbound: Missing>]]\n2");
}

TEST_CASE("a cell's fields are read, exchanged, and replaced if they hold what is expected") {
  prints(
      "C = %cell:[1 2] C %cell?:C %cell?:[1] %setcar:[C 3] %setcdr:[C 4 0] %setcdr:[C C 2]\n"
      "%car:C %eq?:[%cdr:C C] %eq?:[C %cell:[3 C]] %eq?:[^a ^a]\n"
      "E = %cell:[] %fill:[E 5] %fill:[E 6] [%car *]:[[C E]]",
      "#<cell>\nT\n[]\n1\n2\n2\n3\nT\n[]\nT\n5\n5\n[3 5]");
  is_stuck("%car:%cell:[]");
}

TEST_CASE("tasks run to their end before a crew is done") {
  prints(
      "Crew = %crew:[] Done = %cell:[] C = %cell:[0 0]\n"
      "Main = \\X. seq:[%detach:[Crew \\X. %setcar:[C 1]] %setcdr:[C head:%future:[Crew \\X. 2]]]\n"
      "%run:[Crew Main Done T] %car:Done [%car:C %cdr:C]",
      "[]\n[]\n[1 2]");
}

TEST_CASE("the primitives for cells and tasks check their operands") {
  prints(
      "%cdr:[1] %setcar:[1 2] %fill:[%cell:[]] %cell:[1 Nope] %future:[%cell:[] \\X.X]\n"
      "%future:[%crew:[] val] %run:[%crew:[] \\X.X 0 T]",
      "#<error: not-a-cell: %cdr>\n#<error: not-a-cell: %setcar of 1>\n"
      "#<error: not-a-list: %fill of []>\n#<error: unbound: Nope>\n#<error: not-a-cell: %future>\n"
      "#<error: not-a-function: %future>\n#<error: not-a-cell: %run of 0>");
}

TEST_CASE("a program may use the names of those primitives for its own ends") {
  const std::string program = "(\\[%car %run]. [%run %car]):[1 2] %cell = \\X. X %cell:3";
  prints(program, "[2 1]\n3");
  CHECK(run_daisy(Engine::kNative, {program}, checked_config()).diagnostics.empty());
}

}  // namespace limp::test
