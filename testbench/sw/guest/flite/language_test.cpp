#include "sw/guest/front_end.h"
#include "testbench/support/catch.h"
#include "testbench/sw/guest/run_guest.h"

namespace limp::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;
using Kind = guest::Source::Kind;

void programs_print(const Cases& cases) {
  for (const auto& [program, line] : cases) {
    INFO(program);
    const GuestRun run = run_and_compare({{"t.fl", program}});
    CHECK(run.errors.empty());
    CHECK(run.output == line + "\n");
    CHECK(run.result.status == 0);
  }
}

void values_are(const Cases& cases) {
  for (const auto& [expression, line] : cases) programs_print({{"main = " + expression, line}});
}

void programs_end_with(int status, const Cases& cases) {
  for (const auto& [program, message] : cases) {
    INFO(program);
    const GuestRun run = run_and_compare({{"t.hs", program}});
    CHECK_THAT(run.errors, Catch::StartsWith("t.hs:" + message));
    CHECK(run.result.status == status);
  }
}

std::string daisy_for(const std::string& program) {
  return guest::translate(*guest::front_end_named("hs"), {{"t.hs", program}}).text;
}

}  // namespace

TEST_CASE("compiled, one half of a lazily matched tuple does not keep the other") {
  const std::string step =
      GENERATE("let r = cut xs in (x : fst r, snd r)", "let (a, b) = cut xs in (x : a, b)");
  const std::string use = GENERATE("let r = cut (enumFromTo 0 2499) in length (fst r ++ snd r)",
                                   "case cut (enumFromTo 0 2499) of (a, b) -> length a + length b");
  const std::string program =
      "cut (x:xs) = if x == 2497 then ([], xs) else " + step + "\nmain = " + use;
  INFO(program);
  RunConfig config = guest_config();
  config.heap = 2048;
  config.processes = 256;
  CHECK(run_guest(Engine::kCompiled, {{"t.hs", program}}, config).output == "2499\n");
}

TEST_CASE("any value prints as Haskell would show it, on both engines") {
  check_guest({{"t.hs", "main = (Node Leaf (-3) (Just [1, 2]), [True, False], [[]], (), id)"}},
              "(Node Leaf (-3) (Just [1,2]),[True,False],[[]],(),<function>)\n");
}

TEST_CASE("operators bind as in Haskell, and division rounds as there") {
  values_are(
      {{"1 + 2 * 3 - 4 `div` 2", "5"},
       {"[div (-7) 2, mod (-7) 2, div 7 (-2), mod 7 (-2), div (-6) 2]", "[-4,1,-4,-1,-3]"},
       {"[quot (-7) 2, rem (-7) 2, 28 .&. 14, - 2 + 5, -2147483648]", "[-3,-1,12,3,-2147483648]"},
       {"False && False || 1 < 2", "True"},
       {"map (`div` 2) (map (10 -) (map (+ 1) [1, 5]))", "[4,2]"},
       {"(not . null) $ 1 : [] ++ [2]", "True"},
       {R"("a\x42\67\&1é" ++ ['\n', 0x10])", "[97,66,67,49,233,10,16]"}});
}

TEST_CASE("lambdas and lets take patterns, equations and recursion") {
  values_are(
      {{"(\\(a, b) [c] -> a + b + c) (1, 2) [3]", "6"},
       {"let (q, r) = divMod 17 5; (x : _) = [] in (q, r)", "(3,2)"},
       {"let { ev 0 = True; ev n = od (n - 1); od 0 = False; od n = ev (n - 1) } in ev 7", "False"},
       {"let b = a + 1; a = 1 in b", "2"},
       {"case 1 + 1 of n -> n * n", "4"},
       {"case undefined of _ -> 1", "1"},
       {"zipWith (,) [1] (map Just [2])", "[(1,Just 2)]"}});
}

TEST_CASE("a constant is computed at most once, and only if it is needed") {
  programs_print({{"fibs = 0 : 1 : zipWith (+) fibs (tail fibs)\nnever = never\nmain = fibs !! 40",
                   "102334155"},
                  {"once = emit 'x' 1\nmain = once + once", "x2"},
                  {"main = emit '\\233' (emit '\\r' 0)", "é\r0"}});
}

TEST_CASE("the prelude's functions give what Haskell's do") {
  values_are(
      {{"(take 2 (iterate (* 2) 1), drop 1 [1, 2], splitAt 1 [3, 4])", "([1,2],[2],([3],[4]))"},
       {"(span even [2, 3, 4], reverse [1, 2], init [1, 2], last [1, 2])",
        "(([2],[3,4]),[2,1],[1],2)"},
       {"(concat [[1], [2]], concatMap (replicate 2) [3], take 3 (cycle [1, 2]))",
        "([1,2],[3,3],[1,2,1])"},
       {"[foldl (-) 9 [1, 2], foldr (-) 9 [1, 2], foldl1 (-) [9, 1], foldr1 (-) [9, 1, 2]]",
        "[6,8,8,10]"},
       {"[sum [], product [2, 3], maximum [1, 3], minimum [1, 3], gcd 12 (-18), signum (-4)]",
        "[0,6,3,1,6,-1]"},
       {"[all odd [1], any odd [2], and [], or [], elem 1 [1], notElem 1 [1]]",
        "[True,False,True,False,True,False]"},
       {"(unzip (zip [1, 2] [3]), lookup 5 [], unlines [\"a\"], enumFromTo 3 2)",
        "(([1],[3]),Nothing,[97,10],[])"},
       {"[maybe 0 succ (Just 1), fromMaybe 7 Nothing, uncurry min (curry id 4 3), until (> 9) (+ "
        "4) 1]",
        "[2,7,3,13]"}});
}

TEST_CASE("a program's own names hide the prelude's, and change nothing in it") {
  programs_print(
      {{"map a = a\nnegate a = a\n(+) a b = a * b\nmain = (map (3 + 4), unzip [(1, 2)], -(1 - 3))",
        "(12,([1],[2]),2)"},
       {"data P = Pair Int Int Int\nf (Pair a b c) = c\nmain = f (Pair 1 2 3)", "3"}});
}

TEST_CASE("braces and layout mix, under either suffix, however the lines are saved") {
  for (const char* name : {"t.hs", "t.fl"}) {
    for (const char* program :
         {"{ f x = case x of\n   0 -> 1\n   n -> n;\n main = f 7 };",
          "f :: Int -> Int\nf x = case x of { 0 -> 1;\nn -> n }\nmain = f 7",
          "\xEF\xBB\xBF"
          "f x = case x of\r\n\t0 -> 1\r\n        n -> n\r\nmain\xC2\xA0= f 7",
          "f x = if x == 0\nthen 1\nelse let y = x\n         z = y\n in z\nmain = f 7 {- {- -} "
          "-}"}) {
      INFO(program);
      CHECK(run_and_compare({{name, program}}).output == "7\n");
    }
  }
}

TEST_CASE("expressions are printed in place of main, and files share their names") {
  CHECK(run_and_compare({{"a.hs", "{ main = 1; two = 2 }"},
                         {"b.fl", "three = two + main"},
                         {"<expression>", "three", Kind::kExpression},
                         {"<expression>", "main", Kind::kExpression}})
            .output == "3\n1\n");
  const GuestRun empty = run_and_compare({{"t.hs", "-- nothing"}});
  CHECK((empty.result.status == 0 && empty.output.empty()));
}

TEST_CASE("a failure names its function and line, after what was printed before it") {
  check_guest({{"t.hs", "\nf (Just 1) = 1\nmain = [f (Just 1), f Nothing]"}}, "[1,",
              "t.hs:2:1: no equation of 'f' matches\n", 1);
  programs_end_with(
      1, {{"f A = 1\nf B = 2\nmain = f C", "1:1: no equation of 'f' matches"},
          {"f True = 1\nmain = f False", "1:1: no equation of 'f'"},
          {"g x =\n  case x of\n    [] -> 0\nmain = g [1]", "2:3: no alternative matches in 'g'"},
          {"main = (\\[] -> 1) [2]", "1:9: a lambda's pattern does not match in 'main'"},
          {"a = head [1]\nb = head []\nmain = a + b", "2:5: 'head' was given an empty list"},
          {"main = fst (divMod 1 0)", "1:13: division by zero"},
          {"main = error \"two\\nlines\"", "1:8: two lines"}});
}

TEST_CASE("Haskell that F-lite lacks is named as such") {
  for (const auto& [program, what] : Cases{{"class C a where\n  f :: a", "classes"},
                                           {"import Data.List\nmain = 1", "imports"},
                                           {"{ module Main where main = 1 }", "modules"},
                                           {"f x | x > 0 = 1", "guards"},
                                           {"main = x\n  where x = 1", "where"},
                                           {"main = do\n  f", "do blocks"},
                                           {"main = [x | x <- y]", "list comprehensions"},
                                           {"main = [1..3]", "ranges"},
                                           {"f l@(a : b) = l", "as-patterns"},
                                           {"data P = P { x :: Int }", "records"},
                                           {"main = 1.5", "floats"},
                                           {"main = print 1", "'print'"}}) {
    const GuestRun run = run_and_compare({{"t.hs", program}});
    CHECK_THAT(run.errors, Catch::Contains("F-lite lacks Haskell's " + what));
    CHECK(run.result.status == 2);
  }
}

TEST_CASE("a mistake is refused at its place") {
  programs_end_with(2,
                    {{"main = fob", "1:8: 'fob' is not defined"},
                     {"f = 1", "1:1: the program ends without a 'main'"},
                     {"main = (1 + 2\nf = 1", "1:8: this '(' is never closed"},
                     {"{ f = 1\n main = 2 }", "2:7: expected '}', but found '='; is a ';' missing"},
                     {"main = 1 +\n2", "1:10: expected an expression after this"},
                     {"f 1 = 1\nf 1 2 = 1", "2:1: the equations of 'f' differ"},
                     {"f x x = 1", "1:5: 'x' is bound twice"},
                     {"f (A x) = 1\ng (A x y) = 1", "2:4: 'A' has 2 fields here"},
                     {"f (A x) = 1\nmain = A 1 2", "2:8: 'A' has 1 field, but is given 2"},
                     {"f (g x) = 1", "1:4: a pattern is made of"},
                     {"main = 1 < 2 < 3", "1:14: comparisons do not chain"},
                     {"main = 2147483648", "1:8: this integer does not fit"},
                     {"main = “a”", "1:8: '“' (U+201C) is a typographic quote"},
                     {"main = 1 {- a", "1:10: this comment is never closed"},
                     {"main = " + std::string(5000, '('), "1:1008: this is nested"}});
}

TEST_CASE("a saturated call is direct, and a match on constructors is one selection") {
  const std::string daisy = daisy_for("f A x = 1\nf B x = 2\nf (C a) x = f a x\nmain = f (C B) 0");
  const std::size_t start = daisy.find("%_f =");
  const std::string function = daisy.substr(start, daisy.find('\n', start) - start);
  CHECK_THAT(function, Catch::Contains("].%case:[") && Catch::Contains("%_f:[head:") &&
                           !Catch::Contains("if:"));
}

TEST_CASE("loops and an endless main take no space") {
  RunConfig config = guest_config();
  config.heap = 8192;
  config.processes = 256;
  const std::string loop =
      "go (Go 0) = 0\ngo (Go n) = case step n of Go m -> go (Go m)\n"
      "step n = Go (n - 1)\nmain = go (Go 50000) + length (enumFromTo 1 50000)";
  CHECK(run_guest(Engine::kNative, {{"t.hs", loop}}, config).output == "50000\n");
  CHECK(
      run_guest(Engine::kNative, {{"t.hs", "main = enumFrom 1"}}, config, 100'000).result.ending ==
      Ending::kOutputClosed);
}

TEST_CASE("the examples print their values on both engines") {
  check_guest({guest_example("search.hs")}, "[1,2,3,5,8]\n");
  check_guest({guest_example("calculator.fl")}, "2 * (3 + 4) - 5 = 9\n");
}

}  // namespace limp::test
