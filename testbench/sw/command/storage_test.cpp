// What the command says when storage runs out.
#include <csignal>
#include <string>

#include "testbench/support/catch.h"
#include "testbench/sw/command/child.h"
#include "testbench/sw/command/terminal.h"

namespace limp::test {
namespace {

using Catch::Contains;

const std::string kDefinitions = R"(
  Deep = \N. inc:Deep:N
  Count = \N. if:[zero?:N 0 Count:dcr:N]
  Grow = \[N L]. if:[zero?:N L Grow:[dcr:N [1 ! L]]]
  Delay = \[N L]. if:[zero?:N L Delay:[dcr:N [Count:N ! L]]]
)";

Words in_little_room(const std::string& command, const Words& options) {
  Words words{LIMP_BINARY, command, "--heap", "2048", "--processes", "256"};
  words.insert(words.end(), options.begin(), options.end());
  return words;
}

Words every_mode() { return GENERATE(Words{"--engine", "native"}, Words{}, Words{"--compile"}); }

Outcome run_out(Words options, const std::string& program, const std::string& file = "p.daisy",
                const std::string& input = "") {
  const Folder folder;
  folder.write(file, program);
  options.push_back(file);
  Outcome outcome = Child(folder, in_little_room("run", options), input).finish();
  CHECK(outcome.status == 4);
  return outcome;
}

// The line after the total.
std::string largest_holding(const Outcome& outcome) {
  const std::size_t total = outcome.err.find("were in use:\n");
  if (total == std::string::npos) return outcome.err;
  const std::size_t start = outcome.err.find("%  ", total) + 3;
  return outcome.err.substr(start, outcome.err.find('\n', start) - start);
}

TEST_CASE("the function that fills a store is named, and recursion is blamed only for frames") {
  const Words mode = every_mode();
  const auto [expression, holding] = GENERATE(table<std::string, std::string>({
      {"Deep:0", "frames of Deep"},
      {"Grow:[99999 []]", "cells made by Grow"},
      {"Delay:[99999 []]", "suspensions of Delay"},
  }));
  const Outcome outcome = run_out(mode, kDefinitions + "^once " + expression);
  CHECK(outcome.out == "once\n");
  CHECK(largest_holding(outcome) == holding);
  CHECK((outcome.err.find("recursion") != std::string::npos) == (expression == "Deep:0"));
}

TEST_CASE("a full table is explained on several nodes, and under either kernel") {
  const Words mode = GENERATE(Words{"--nodes", "4"}, Words{"--kernel", "systemc"});
  CHECK(largest_holding(run_out(mode, kDefinitions + "Deep:0")) == "frames of Deep");
}

TEST_CASE("what is garbage by then is not counted") {
  const std::string program = kDefinitions + "head:Grow:[900 []] list?:Delay:[150 []] Deep:0";
  const Outcome outcome = run_out(every_mode(), program);
  CHECK(largest_holding(outcome) == "frames of Deep");
  CHECK_THAT(outcome.err, !Contains("Delay"));
}

TEST_CASE("a forsaken element is named when the run turns out to need it") {
  const Outcome outcome = run_out(every_mode(), kDefinitions + "{Grow:[99999 []] Count:20000}");
  CHECK(largest_holding(outcome) == "cells made by Grow");
}

TEST_CASE("what the interpreted library makes counts for its caller") {
  const Words mode = GENERATE(Words{"--engine", "native"}, Words{});
  const std::string program = "Twice = \\N. let:[L range:[0 N] add:[length:L length:L]] Twice:9999";
  CHECK(largest_holding(run_out(mode, program)) == "cells made by Twice");
}

TEST_CASE("a guest's function is named as its author spelt it") {
  const std::string program = "(defun go-down! (n) (+ 1 (go-down! n))) (print (go-down! 0))";
  CHECK(largest_holding(run_out(every_mode(), program, "p.mlisp")) == "frames of go-down!");
}

TEST_CASE("a run that fails on its input is explained from the same input") {
  const std::string program = R"(
    Keep = \[In L]. if:[nil?:In L Keep:[tail:In [1 ! [2 ! [3 ! L]]]]]
    Keep:[console:"" []])";
  const Outcome outcome = run_out(every_mode(), program, "p.daisy", std::string(3000, 'x'));
  CHECK(largest_holding(outcome) == "cells made by Keep");
}

TEST_CASE("a program that is too large to read is said to be") {
  std::string program = "[";
  for (int i = 0; i < 3000; ++i) program += "1 ";
  const Outcome outcome = run_out(every_mode(), program + "]");
  CHECK_THAT(outcome.err, Contains("too large to read; raise --heap") && !Contains("in use"));
}

TEST_CASE("a session names a function from an earlier entry, and goes on") {
  const Folder folder;
  const Words command = in_little_room("repl", {"--engine", GENERATE("rtl", "native")});
  const Outcome outcome = Child(folder, command, kDefinitions + "Deep:0\nCount:3\n").finish();
  CHECK(outcome.out == "0\n");
  CHECK(largest_holding(outcome) == "frames of Deep");
}

TEST_CASE("an interrupt skips the explanation, and keeps the exit status") {
  const Folder folder;
  Terminal terminal(folder,
                    {LIMP_BINARY, "run", "--processes", "100000", "-e", kDefinitions + "Deep:0"});
  terminal.await("out of processes");
  terminal.signal(SIGINT);
  CHECK(terminal.finish() == 4);
}

}  // namespace
}  // namespace limp::test
