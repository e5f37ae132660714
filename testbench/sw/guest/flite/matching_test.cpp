#include <functional>
#include <random>

#include "sw/guest/front_end.h"
#include "testbench/support/catch.h"
#include "testbench/sw/guest/run_guest.h"

namespace limp::test {
namespace {

// A value or a pattern. A pattern with no name is a variable, and matches anything.
struct Term {
  std::string name;
  std::vector<Term> fields;
};

enum class Type { kNumber, kTruth, kTree, kList };

Term random_term(Type type, int depth, bool is_pattern, std::mt19937& random) {
  if (is_pattern && random() % 3 == 0) return {};
  const auto part = [&](Type of) { return random_term(of, depth - 1, is_pattern, random); };
  const unsigned choice = depth > 0 ? random() % 4 : 0;
  if (type == Type::kNumber) return {std::to_string(random() % 4 * (random() % 2 * 9 + 1)), {}};
  if (type == Type::kTruth) return {random() % 2 == 0 ? "True" : "False", {}};
  if (type == Type::kList) {
    return choice == 0 ? Term{"Nil", {}} : Term{"Cons", {part(Type::kTruth), part(Type::kList)}};
  }
  if (choice < 2) return choice == 0 ? Term{"Leaf", {}} : Term{"Tip", {part(Type::kNumber)}};
  return {"Fork", {part(Type::kTree), part(Type::kList), part(Type::kTree)}};
}

std::string text_of(const Term& term, int& variables) {
  if (term.name.empty()) return " v" + std::to_string(variables++);
  std::string text = " (" + term.name;
  for (const Term& field : term.fields) text += text_of(field, variables);
  return text + ")";
}

bool matches(const Term& pattern, const Term& value) {
  return pattern.name.empty() ||
         (pattern.name == value.name &&
          std::equal(pattern.fields.begin(), pattern.fields.end(), value.fields.begin(), matches));
}

std::string lines(int count, const std::function<std::string(const std::string&, int)>& line) {
  std::string text;
  for (int number = 0; number < count; ++number)
    text += line(std::to_string(number), number) + "\n";
  return text;
}

}  // namespace

TEST_CASE("the first equation that matches is chosen, over random patterns and values") {
  std::mt19937 random(GENERATE(range(0, 40)));
  const auto row = [&](bool is_pattern) {
    Term all{"All", {}};
    for (const Type type : {Type::kTree, Type::kNumber, Type::kList}) {
      all.fields.push_back(random_term(type, 2, is_pattern, random));
    }
    return all;
  };
  // Long bodies make some fallbacks into functions of their own, which must be given `extra`.
  const std::string padding =
      " + extra - extra + length [extra, extra, extra, extra, extra, extra] - 6";
  std::vector<Term> patterns;
  std::string program = "data Tree = Leaf | Tip Int | Fork Tree [Bool] Tree\n";
  for (int number = 0; number < 14; ++number) {
    int variables = 0;
    program += "f extra" + text_of(patterns.emplace_back(row(true)), variables) + " = " +
               std::to_string(number) + padding + "\n";
  }
  program += "f extra _ = extra\nmain = [14";
  std::string expected = "[14";
  for (int tried = 0; tried < 60; ++tried) {
    int variables = 0;
    const Term value = row(false);
    const auto first = std::find_if(patterns.begin(), patterns.end(),
                                    [&](const Term& pattern) { return matches(pattern, value); });
    program += ", f 14" + text_of(value, variables);
    expected += "," + std::to_string(first - patterns.begin());
  }
  INFO(program);
  const GuestRun run = run_and_compare({{"t.fl", program + "]"}});
  CHECK(run.errors.empty());
  CHECK(run.output == expected + "]\n");
}

TEST_CASE("a match evaluates no more than Haskell's would") {
  CHECK(run_and_compare({{"t.fl",
                          "f [] _ = 1\nf _ [] = 2\nf (a : _) (_ : _) = a\n"
                          "main = [f [] undefined, f (3 : undefined) [undefined]]"}})
            .output == "[1,3]\n");
}

TEST_CASE("Nil, Cons and True may belong to types of the program's own") {
  for (const auto& [program, line] : std::vector<std::pair<std::string, std::string>>{
           {"f Nil = 0\nf (Node l r) = 1 + f l + f r\nmain = f (Node Nil (Node Nil Nil))", "2"},
           {"data L = Cons Int L | End\nf (Cons _ _) = 1\nf _ = 0\nmain = (f End, Cons 1 End)",
            "(0,Cons 1 End)"},
           {"f True = 1\nf False = 0\nf Unknown = 2\nmain = map f [Unknown, False, True]",
            "[2,0,1]"}}) {
    CHECK(run_and_compare({{"t.fl", program}}).output == line + "\n");
  }
}

TEST_CASE("a translation grows in proportion to the equations, whatever their kind") {
  using Line = std::function<std::string(const std::string&, int)>;
  const auto row = GENERATE(table<Line, std::string>({
      {[](const std::string& n, int) { return "f " + n + " = " + n; }, "main = f 1999"},
      {[](const std::string& n, int) { return "f " + n + "000 = " + n; }, "main = f 1999000"},
      {[](const std::string& n, int) { return "f C" + n + " = " + n; }, "main = f C1999"},
      {[](const std::string& n, int at) {
         return (at % 2 == 0 ? "f _ " + n : "f " + n + " _") + " = " + n;
       },
       "main = f 1999 (-1)"},
      {[](const std::string& n, int at) {
         return "f" + n + " x = " + (at == 0 ? "x" : "f" + std::to_string(at - 1) + " (x + 1)");
       },
       "main = f1999 0"},
  }));
  const Line& line = std::get<0>(row);
  const std::string& last = std::get<1>(row);
  const auto size = [&](int count) {
    const std::string main = last.find("f1999") == std::string::npos
                                 ? last
                                 : "main = f" + std::to_string(count - 1) + " 0";
    return guest::translate(*guest::front_end_named("fl"), {{"t.fl", lines(count, line) + main}})
        .text.size();
  };
  CHECK(size(4000) < size(2000) * 22 / 10);
  RunConfig config = guest_config();
  config.heap = 1U << 20;
  CHECK(run_guest(Engine::kNative, {{"t.fl", lines(2000, line) + last}}, config).output ==
        "1999\n");
}

}  // namespace limp::test
