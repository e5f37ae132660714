// Multilisp with many tasks.
#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "testbench/support/catch.h"
#include "testbench/support/full_run.h"
#include "testbench/sw/guest/run_guest.h"

namespace limp::test {
namespace {

struct Machine {
  std::string name;
  Engine engine;
  RunConfig config;
};

Machine native(const RunConfig& config = guest_config()) {
  return {"native", Engine::kNative, config};
}
Machine rtl(const RunConfig& config) {
  return {std::to_string(config.nodes) + " nodes", Engine::kRtl, config};
}
Machine one_node() { return rtl(guest_config(1)); }

Machine eager() {
  RunConfig config = guest_config(2);
  config.wait = WaitPolicy::kPoll;
  config.sergeant = config.speculative_cons = true;
  return rtl(config);
}

Machine scattered() {
  RunConfig config = guest_config(4);
  config.placement = Placement::kSink;
  config.speculative_cons = config.assertions = true;
  config.stall_percent = 20;
  return rtl(config);
}

Machine compiled(const Machine& machine) {
  return {machine.name + ", compiled", Engine::kCompiled, machine.config};
}

// The native engine and `quick`; or in a full run, every policy that could start work early or
// lose a wake-up. Each machine also runs the program compiled.
std::vector<Machine> machines(std::vector<Machine> quick = {}) {
  if (is_full_run()) quick = {one_node(), eager(), scattered()};
  std::vector<Machine> all = {native()};
  for (const Machine& machine : quick) all.insert(all.end(), {machine, compiled(machine)});
  return all;
}

GuestRun run(const Machine& machine, const std::string& program) {
  return run_guest(machine.engine, {{"a.mlisp", program}}, machine.config);
}

void check_prints(const GuestRun& result, const std::string& lines) {
  INFO(result.result.detail);
  CHECK(result.result.ending == Ending::kHalted);
  CHECK(result.output == lines + "\n");
  CHECK(result.errors.empty());
  CHECK(result.result.status == 0);
}

void always_prints(const std::string& program, const std::string& lines,
                   const std::vector<Machine>& quick = {}) {
  for (const Machine& machine : machines(quick)) {
    INFO(machine.name);
    check_prints(run(machine, program), lines);
  }
}

std::vector<std::string> sorted_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  std::sort(lines.begin(), lines.end());
  return lines;
}

// What the example scatters.
std::string sorted_numbers() {
  std::vector<int> numbers;
  for (int seed = 2500; numbers.size() < 256; seed = (seed * 75 + 74) % 65537) {
    numbers.push_back(seed % 1000);
  }
  std::sort(numbers.begin(), numbers.end());
  std::string text;
  for (const int number : numbers) text += (text.empty() ? "(" : " ") + std::to_string(number);
  return text + ")";
}

// Each of 32 tasks reads the count, dawdles, and writes it back, in the way that `task` says.
std::string counting(const std::string& task) {
  return R"((setq guard (make-semaphore) count 0)
            (defun dawdle (n) (when (> n 0) (dawdle (- n 1))))
            (defun bump () (let ((seen count)) (dawdle 10) (setq count (+ seen 1))))
            (defun crowd (n) (if (> n 1) (pcall eq (crowd (/ n 2)) (crowd (/ n 2))) )" +
         task + ")) (crowd 32) (print count)";
}

}  // namespace

TEST_CASE("a future stands wherever its value can") {
  always_prints(R"((defun later (x) (future (future x)))
            (let ((p (cons (later 1) (later nil))))
              (print (list (+ (later 1) (later 2)) (car (later p)) (if (later nil) 'no 'yes)
                           ((later (lambda (x) x)) 4) (eq (later 'a) 'a) (or (later nil) 5)
                           (replace-cdr-eq (later p) (later 6) nil) (replace-car-eq p 0 (later 2)) p
                           (pcall (later cons) (later 7) (+ 4 4))))))",
                "(3 1 yes 4 t 5 t nil (1 . 6) (7 . 8))");
}

TEST_CASE("futures that nothing touches run to their end, and their lines stay whole") {
  const std::string program = R"(
    (defun tree (n name)
      (if (= n 0)
          (print (cons 'leaf name))
          (progn (future (tree (- n 1) (cons 'l name))) (future (tree (- n 1) (cons 'r name))))))
    (tree 2 nil)
    (quit)
    (print 'unreached))";
  const std::vector<std::string> leaves = {"(leaf l l)", "(leaf l r)", "(leaf r l)", "(leaf r r)"};
  for (const Machine& machine : machines({eager()})) {
    INFO(machine.name);
    const GuestRun result = run(machine, program);
    CHECK(result.result.ending == Ending::kHalted);
    CHECK(sorted_lines(result.output) == leaves);
  }
}

TEST_CASE("tasks that wait busily starve nobody") {
  always_prints(R"((setq turn 0)
            (defun play (n) (if (= turn n) (progn (print n) (setq turn (+ n 1))) (play n)))
            (future (play 0)) (future (play 2)) (future (play 1))
            (play 3))",
                "0\n1\n2\n3", {one_node()});
}

TEST_CASE("no machine starts a delay, or an effect, early") {
  always_prints(R"((defun idle (n) (when (> n 0) (idle (- n 1))))
            (let ((p (cons (delay (print 'never)) (delay (print 2)))))
              (idle 30)
              (print 1)
              (print (pcall + (cdr p) (cdr p)))))",
                "1\n2\n4", {one_node(), eager(), scattered()});
}

TEST_CASE("a suspended task goes on when it is activated, and only once") {
  const std::string program = R"(
    (setq resume nil)
    (suspend (lambda (s) (print 1) (activate s) (let spin () (unless resume (spin)))
                         (print 3)
                         (activate s)))
    (print 2)
    (setq resume t))";
  for (const Machine& machine : machines()) {
    INFO(machine.name);
    const GuestRun result = run(machine, program);
    CHECK(result.output == "1\n2\n3\n");
    CHECK(result.errors == "a.mlisp:5:26: activate: that suspension has been activated already\n");
    CHECK(result.result.status == 1);
  }
}

TEST_CASE("an error in any task ends the program, whatever the others are doing") {
  for (const Machine& machine : machines()) {
    INFO(machine.name);
    const GuestRun result =
        run(machine, "(setq on nil on t) (print 1)\n(future (car 2)) (let loop () (if on (loop)))");
    CHECK(result.output == "1\n");
    CHECK(result.errors == "a.mlisp:2:9: car: 2 is not a pair\n");
    CHECK(result.result.status == 1);
  }
}

TEST_CASE("a deadlock leaves the machine stuck, once every other task has finished") {
  for (const Machine& machine : machines({one_node()})) {
    INFO(machine.name);
    const GuestRun result = run(machine, R"((future (print 1))
                                            (future (print (future (quit))))
                                            (suspend (lambda (s) s))
                                            (print 2))");
    CHECK(result.result.ending == Ending::kStuck);
    CHECK(result.output == "1\n");
  }
}

TEST_CASE("tasks that have ended take no space, and nor does a backlog of untouched ones") {
  RunConfig small = guest_config();
  small.heap = 8000;
  small.processes = 1024;
  const std::string program = R"(
    (defun touched (n) (if (= n 0) 'done (touched (touch (future (- n 1))))))
    (defun chain (n) (and (> n 0) (cons n (future (chain (- n 1))))))
    (defun end (l) (if (cdr l) (end (cdr l)) (car l)))
    (defun untouched (n) (when (> n 0) (future n) (untouched (- n 1))))
    (print (list (touched 5000) (end (chain 5000)) (untouched 5000))))";
  check_prints(run(native(small), program), "(done 1 nil)");
  if (is_full_run()) check_prints(run(rtl(small), program), "(done 1 nil)");
}

TEST_CASE("a semaphore guards a counter for 32 tasks on 16 nodes, across collections") {
  RunConfig config = guest_config(16);
  config.heap = 600;
  config.processes = 1024;
  for (config.seed = 1; config.seed <= (is_full_run() ? 10U : 2U); ++config.seed) {
    INFO("seed " << config.seed);
    const GuestRun result =
        run(rtl(config), counting("(progn (wait guard) (bump) (signal guard))"));
    check_prints(result, "32");
    CHECK(result.result.stats.collections > 10);
  }
  // Without it, updates are lost.
  CHECK(std::stoi(run(rtl(config), counting("(bump)")).output) < 32);
}

TEST_CASE("the bank example loses no money") {
  for (const Machine& machine : machines()) {
    INFO(machine.name);
    check_prints(run(machine, guest_example("bank.mlisp").text),
                 "(88 236 288 388)\n(24 transfers)");
  }
}

TEST_CASE("the quicksort example sorts, at least four times faster on 16 nodes than on one") {
  const std::string program = guest_example("quicksort.mlisp").text;
  check_prints(run(native(), program), sorted_numbers());
  const GuestRun one = run(one_node(), program);
  const GuestRun many = run(rtl(guest_config(16)), program);
  check_prints(one, sorted_numbers());
  check_prints(many, sorted_numbers());
  CHECK(one.result.stats.eval_cycles >= 4 * many.result.stats.eval_cycles);
}

TEST_CASE("a task may use most of the records, and past them the run is out of storage") {
  RunConfig config = guest_config();
  config.processes = 4096;
  const std::string depth = "(defun depth (n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))\n";
  for (const Machine& machine : {native(config), rtl(config)}) {
    INFO(machine.name);
    check_prints(run(machine, depth + "(print (future (depth 3000)))"), "3000");
    CHECK(run(machine, depth + "(print (future (depth -1)))").result.ending ==
          Ending::kOutOfProcesses);
  }
}

}  // namespace limp::test
