// Single microwords: where each test goes, and how many cycles a word holds the pipeline.
#include "testbench/rtl/lpe/lpe_bench.h"
#include "testbench/support/catch.h"

namespace limp::pipeline {
namespace {

using namespace pkg;

constexpr unsigned kStart = LpeBench::kFirstWord;
constexpr unsigned kCell = 100;

Microword with_test(Microword word, Test test, unsigned target = 0) {
  word.test = test;
  word.target = target;
  return word;
}

Microword idle(unsigned next) { return word_of(kOpNone, next); }
Microword returning(Op op) { return with_test(word_of(op, 0), kTestReturn); }
Microword call(unsigned callee, unsigned then) { return with_test(idle(callee), kTestCall, then); }

Microword giving(unsigned number) {
  Microword word = word_of(kOpConverge, 0);
  word.a = kSrcNumber;
  word.immediate = number;
  return word;
}

struct Outcome {
  Citation value;
  int cycles = 0;
};

// Runs the words as one process, to the sting of its context.
Outcome outcome_of(const std::vector<Microword>& words, Citation a, Citation b = kNil,
                   unsigned demand = kNeeded) {
  LpeBench lpe(words, false, false);
  lpe.next_cell = kCell;
  lpe.create(7, kStart, a, b, demand);
  for (int cycles = 0; cycles < 1000; ++cycles, lpe.tick()) {
    if (!lpe.received.empty() && lpe.received.back().place == field_at(7)) {
      return {lpe.received.back().a, cycles};
    }
  }
  throw std::runtime_error("the process does not converge");
}

// The cycles that a process takes beyond those of one that converges at once.
int cycles_of(const Outcome& outcome) {
  return outcome.cycles - outcome_of({giving(0)}, kNil).cycles;
}

TEST_CASE("a jump goes to the address in a register, anywhere in the control store") {
  const unsigned address = GENERATE(kStart + 2, 5000U, (1U << kPcBits) - 1);
  std::vector<Microword> words(address - kStart + 1, giving(1));
  words.front() = with_test(idle(kStart + 1), kTestJump, kStart + 1);
  words.back() = giving(2);
  const Outcome outcome = outcome_of(words, numeral(address));
  CHECK(outcome.value == numeral(2));
  CHECK(cycles_of(outcome) == 2);
}

TEST_CASE("a select goes through its table only on a numeral in range") {
  Microword select = with_test(idle(kStart + 1), kTestSelect, kStart + 2);
  select.low = 3;
  select.high = 4;
  const std::vector<Microword> words{select, giving(0), giving(30), giving(40)};
  CHECK(outcome_of(words, numeral(3)).value == numeral(30));
  CHECK(outcome_of(words, numeral(4)).value == numeral(40));
  for (const Citation other : {numeral(2), numeral(5), numeral(256 + 3), cell_at(3)}) {
    CHECK(outcome_of(words, other).value == numeral(0));
  }
}

TEST_CASE("the test for sparks passes only in a process that may make one") {
  Microword test = with_test(idle(kStart + 2), kTestSparks, kStart + 3);
  test.negate = GENERATE(false, true);
  const std::vector<Microword> words{idle(kStart + 1), test, giving(0), giving(1)};
  CHECK(outcome_of(words, kNil).value == numeral(test.negate ? 0 : 1));
  CHECK(outcome_of(words, kNil, kNil, 100).value == numeral(test.negate ? 1 : 0));
}

TEST_CASE("a number is sign-extended, and leaves the word's tag to its cons") {
  Microword cons = word_of(kOpCons, kPcConverge);
  cons.a = kSrcNumber;
  cons.immediate = 0xfffe;
  cons.tag = kTagFirstData + 5;
  LpeBench lpe({cons});
  lpe.next_cell = kCell;
  lpe.create(7, kStart, kNil, kNil, kNeeded);
  CHECK(lpe.next_message().a == numeral(~1U));
  CHECK(lpe.next_message().a == Citation{cons.tag, kCell});
}

// Register 2 gets a deferred citation of a new cell's head, where a + b is suspended.
std::vector<Microword> suspending_then(const std::vector<Microword>& rest) {
  Microword box = word_of(kOpCons, kStart + 2);
  box.a = box.b = kSrcUnset;
  box.dest = 2;
  box.tag = kTagFirstDeferred;
  Microword suspend = word_of(kOpSuspendHead, kStart + 3);
  suspend.move0.source = kSrcR2;
  suspend.immediate = kStart + 1;
  std::vector<Microword> words{box, returning(kOpAdd), suspend, idle(kStart + 4)};
  words.insert(words.end(), rest.begin(), rest.end());
  return words;
}

Microword of_box(Op op, unsigned next) {
  Microword word = word_of(op, next);
  word.a = kSrcR2;
  return word;
}

TEST_CASE("a cons under a deferred tag is the home of a suspension, which a force calls") {
  const Outcome outcome =
      outcome_of(suspending_then({of_box(kOpForce, kPcConverge)}), numeral(2), numeral(3));
  CHECK(outcome.value == numeral(5));
  constexpr int kWords = LIMP_SHORTCUTS ? 6 : 6 + 1;
  constexpr int kSwitchThere = 3;
  constexpr int kSwitchBack = 2;
  CHECK(cycles_of(outcome) == kWords + kSwitchThere + kSwitchBack);
}

TEST_CASE("a peek at a suspension of this LPE gives its deferred citation, and asks no LSE") {
  const Outcome outcome = outcome_of(suspending_then({of_box(kOpPeek, kPcConverge)}), kNil);
  CHECK(outcome.value == deferred_to(kCell, kSideHead));
  CHECK(cycles_of(outcome) == (LIMP_SHORTCUTS ? 4 : 4 + 2));
}

TEST_CASE("a probe of a constant cell takes one cycle") {
  Microword sting = word_of(kOpStingHead, kStart + 1);
  Microword probe = word_of(kOpHead, kPcConverge);
  probe.a = kSrcConstant;
  probe.tag = kTagFirstData;
  probe.immediate = kCell;
  const Outcome outcome = outcome_of({sting, idle(kStart + 2), probe}, cell_at(kCell), numeral(9));
  CHECK(outcome.value == numeral(9));
  CHECK(cycles_of(outcome) == 3);
}

TEST_CASE("an outermost return of a register is the convergence itself") {
  const Outcome outcome = outcome_of({returning(kOpCopy)}, numeral(4));
  CHECK(outcome.value == numeral(4));
  CHECK(cycles_of(outcome) == 0);
}

TEST_CASE("the word after a return reads the caller's registers and the result") {
  // Each of three levels doubles r1 for its callee, and adds its own r1 to the result.
  std::vector<Microword> words;
  for (unsigned level = 0; level < 3; ++level) {
    const unsigned at = kStart + 2 * level;
    Microword doubling = call(at + 2, at + 1);
    doubling.op = kOpAdd;
    doubling.a = kSrcR1;
    doubling.dest = 1;
    words.insert(words.end(), {doubling, returning(kOpAdd)});
  }
  words.insert(words.end(), {idle(kStart + 7), returning(kOpAdd)});
  const Outcome outcome = outcome_of(words, numeral(100), numeral(1));
  CHECK(outcome.value == numeral(100 + 8 + 4 + 2 + 1));
  CHECK(cycles_of(outcome) == (LIMP_SHORTCUTS ? 8 : 8 + 4));
}

TEST_CASE("a probe that misses the cache is sent a cycle later than a sting would be") {
  const auto first_sends = [](Op op) {
    LpeBench lpe({word_of(op, kPcConverge)});
    lpe.create(7, kStart, cell_at(kCell), kNil, kNeeded);
    int cycles = 0;
    for (; lpe.received.empty() && cycles < 100; ++cycles) lpe.tick();
    return cycles;
  };
  CHECK(first_sends(kOpHead) == first_sends(kOpStingHead) + 1);
}

TEST_CASE("a probe carries the need that a coax brings as it misses, and is sent once") {
  const int gap = GENERATE(range(0, 12));
  LpeBench lpe({idle(kStart + 1), idle(kStart + 2), word_of(kOpHead, kPcConverge)});
  const Process beta = lpe.create(7, kStart, cell_at(kCell), kNil, 100);
  lpe.run(gap);
  lpe.to_send.push_back(message(kMsgCoax, field_at(7), beta, kNeeded));
  lpe.run(100);
  REQUIRE_FALSE(lpe.received.empty());
  CHECK(lpe.received.back().demand == kNeeded);
  CHECK(lpe.next_message().kind == kMsgAwait);
  for (const Message& later : lpe.received) CHECK(later.kind == kMsgNudge);
}

}  // namespace
}  // namespace limp::pipeline
