// Each pass alone, through the core's printer.
#include <string>

#include "testbench/sw/compiler/core_text.h"

namespace limp::compiler {
namespace {

using Catch::Contains;
using Catch::StartsWith;

std::string lifted(const std::string& source) { return core_of(source, {lift_functions}); }
std::string simplified(const std::string& source) {
  return core_of(source, {lift_functions, simplify});
}
std::string strict(const std::string& source) {
  return core_of(source, {evaluate_first_needs, evaluate_sure_needs});
}
std::string forked(const std::string& source) {
  return core_of(source, {evaluate_first_needs, evaluate_sure_needs, add_forks});
}

TEST_CASE("lifting captures only what a function uses") {
  CHECK(lifted(R"(F = \A. let:[Big [A A] \[B]. add:[A B]])") ==
        "F(a) = (closure F.3 a)\n"
        "F.2(a b) = (add a b)\n"
        "F.3(a b) = (F.2 a (head b))\n");
}

TEST_CASE("lifting leaves no rec for a local loop") {
  CHECK(lifted(R"(F = \N. rec:[[Loop By] [\I. if:[lt?:[I N] Loop:add:[I By] I] 2] Loop:0])") ==
        "F(a) = (let b 2 (apply (closure F.2 a b) 0))\n"
        "F.2(a b c) = (if (lt? c a) (apply (closure F.2 a b) (add c b)) c)\n");
}

TEST_CASE("simplifying inlines small functions, and folds what they show") {
  CHECK(simplified(R"(Twice = \[G X]. G:G:X  F = \A. Twice:[inc head:[A]])") ==
        "F(a) = (inc (inc a))\n");
  CHECK(simplified(R"(F = \A. if:[lt?:[1 2] add:[A mpy:[3 4]] A])") == "F(a) = (add a 12)\n");
}

TEST_CASE("simplifying leaves errons, recursion and shared work to the machine") {
  CHECK(simplified(R"(F = \A. add:[2147483647 1])") == "F(a) = (add 2147483647 1)\n");
  CHECK_THAT(
      simplified(R"(Fib = \N. if:[lt?:[N 2] N add:[Fib:dcr:N Fib:sub:[N 2]]]  F = \A. Fib:3)"),
      StartsWith("F(a) = (Fib 3)\n"));
  CHECK(simplified(R"(F = \A. let:[B mpy:[A A] [B ! B]])") ==
        "F(a) = (let b (mpy a a) (pair b b))\n");
}

TEST_CASE("simplifying ends on a function that is applied to itself") {
  CHECK(simplified(R"(F = \A. (\X. X:X):\X. X:X)") == "F(a) = (F.2)\nF.2() = (F.2)\n");
}

TEST_CASE("a higher-order function is copied for the function that it is given") {
  CHECK_THAT(
      simplified(R"(F = \[N L]. (map:\X. add:[X N]):L)"),
      Contains(
          "%map(a b) = (if (nil? b) [] (pair (bind c (head b) (add c a)) (%map a (tail b))))"));
}

TEST_CASE("a let sinks into the arm that uses it") {
  CHECK(core_of(R"(F = \A. let:[B neg:A if:[A add:[B B] 0]])", {sink_bindings}) ==
        "F(a) = (if a (let b (neg a) (add b b)) 0)\n");
}

TEST_CASE("what is needed first is evaluated at once, effect or not") {
  CHECK(core_of(R"(F = \A. let:[B screen:A add:[B B]])", {evaluate_first_needs}) ==
        "F(a) = (bind b (apply @screen a) (add b b))\n");
  CHECK(core_of(R"(F = \A. let:[B neg:A if:[isERR?:B 0 B]])", {evaluate_first_needs}) ==
        "F(!a) = (strict b (neg a) (if (isERR? b) 0 b))\n");
}

TEST_CASE("a parameter is strict if every way needs it or fails") {
  const auto [function, heading] = GENERATE(table<std::string, std::string>({
      {R"(\[A B C]. if:[zero?:A B G:[dcr:A add:[A B] C]])", "G(!a !b c)"},
      {R"(\[A B C]. if:[zero?:A B G:[dcr:A C B]])", "G(!a b c)"},
      {R"(\[A B C]. if:[A B head:0])", "G(!a !b c)"},
      {R"(\[A B C]. and:[A B])", "G(!a b c)"},
      {R"(\[A B C]. seq:[A isERR?:B C])", "G(!a b !c)"},
      {R"(\[A B C]. seq:[A B screen:[] C])", "G(!a !b c)"},
      {R"(\[A B C]. seq:[A par:[B C] add:[B C]])", "G(!a b c)"},
  }));
  CHECK_THAT(strict("G = " + function + R"(  F = \X. G:[X X X])"), Contains(heading));
}

TEST_CASE("an argument with an effect is not brought forward, nor anything past it") {
  CHECK_THAT(strict(R"(G = \[A B C D]. add:[A add:[B add:[C D]]]  F = \X. G:[1 2 screen:X 4])"),
             Contains("G(!a !b c d)"));
}

TEST_CASE("two calls that are both needed are forked, however they are spelt") {
  const std::string loop = R"(G = \[X]. G:[X]  H = \[X Y]. sub:[X Y]  F = \A. )";
  CHECK_THAT(forked(loop + "add:[G:[A] G:[1]]"), Contains("(fork b (G a) c (G 1) (add b c))"));
  CHECK_THAT(forked(loop + "H:[G:[A] G:[1]]"), Contains("(fork b (G a) c (G 1) (H b c))"));
  CHECK_THAT(forked(loop + "let:[B G:[A] let:[C G:[1] mpy:[add:[B C] add:[B C]]]]"),
             Contains("(fork b (G a) c (G 1) (mpy"));
}

TEST_CASE("calls with effects, or that wait for each other, are not forked") {
  CHECK_THAT(forked(R"(G = \[X]. screen:X  F = \A. add:[G:[A] G:[1]])"), !Contains("fork"));
  CHECK_THAT(forked(R"(G = \[X]. G:[X]  F = \A. let:[B G:[A] let:[C G:[B] add:[B C]]])"),
             !Contains("fork"));
}

TEST_CASE("a closure captures the parts that it selects") {
  CHECK_THAT(lifted(R"(F = \[[A B]]. \X. B)"),
             Contains("F(a) = (let b (head (tail a)) (closure F."));
}

TEST_CASE("a parameter that is only passed round is given nothing") {
  CHECK_THAT(core_of(R"(G = \[A B]. if:[zero?:A 0 G:[dcr:A neg:B]]  F = \X. G:[X X])",
                     {drop_unused_arguments}),
             Contains("(G a [])") && Contains("(G (dcr a) [])"));
}

TEST_CASE("a function that selects from a lazy parameter is passed the parts") {
  CHECK_THAT(
      core_of(R"(G = \[[A ! B]]. [B ! A]  H = \[X]. H:[X]  F = \X. G:[H:[X]])", {pass_parts}),
      Contains("(let b (H a) (G [] (head b) (tail b)))") && Contains("G(a b c) = (pair c b)"));
}

TEST_CASE("a half that a recursion hands back is forwarded, and the other gets a slot") {
  const std::string core =
      core_of(R"(G = \[X]. let:[[A ! B] G:[X] [[X ! A] ! B]]  F = \X. G:[X])", {split_selectors});
  CHECK_THAT(core, Contains("G.2(a b c d) = (strict e (slot) (rec f (strict g b (G.2 a f e d)) "
                            "(strict h (promise e f) (strict i (forward d f) "
                            "(strict j (put c (pair (pair a (%await e)) [])) [])))))"));
}

TEST_CASE("a frame or a suspension gets the half that it uses, unless the other is a number") {
  const auto narrowed = [](const std::string& body) {
    return core_of(R"(G = \[X]. G:[[X]]  F = \A. )" + body, {narrow_to_halves});
  };
  CHECK_THAT(narrowed("add:[G:[head:A] 1]"), !Contains("let"));
  CHECK_THAT(narrowed("if:[nil?:A 0 add:[G:[head:A] G:[tail:A]]]"),
             Contains("(let b (tail a) (add (G (head a)) (G b)))"));
  CHECK_THAT(narrowed("if:[nil?:A 0 [1 ! G:[tail:A]]]"),
             Contains("(let b (tail a) (pair 1 (G b)))"));
  CHECK_THAT(narrowed("if:[lt?:[head:A 0] 0 [1 ! G:[tail:A]]]"), !Contains("let"));
}

TEST_CASE("a connective's large operand becomes a function if the other may be an integer") {
  CHECK_THAT(core_of(R"(F = \A. and:[A [A A A A A A A]])", {outline_connectives}),
             StartsWith("F(a) = (and a (F.2 a))\n"));
  CHECK_THAT(core_of(R"(F = \A. or:[nil?:A [A A A A A A A]])", {outline_connectives}),
             !Contains("F.2"));
}

TEST_CASE("a global that only commands mention is let go by the last of them") {
  const Request request = request_for("Big = [1 ! Big]  head:Big  tail:Big");
  Plan plan(request);
  Module module = translate(plan);
  CHECK(place_statics(module, {2}).size() == 1);
  CHECK_THAT(print(module),
             Contains("(expression 1)(a) = (let b (hold Big) (head b))\n"
                      "(expression 2)(a) = (let b (hold Big) (release -1 (tail b)))"));
}

}  // namespace
}  // namespace limp::compiler
