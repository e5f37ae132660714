// Races, and collections at awkward moments, which whole programs bring about only by chance.
#include "testbench/rtl/lpe/lpe_bench.h"
#include "testbench/support/catch.h"

namespace limp::races {
namespace {

using namespace pkg;

constexpr unsigned kSum = LpeBench::kFirstWord;  // a + b
constexpr unsigned kForever = kSum + 1;
constexpr unsigned kSumOfFields = kSum + 2;  // head(a) + tail(a), by one probe
constexpr unsigned kEcho = kSum + 3;
constexpr unsigned kCall = kSum + 5;  // suspends a function in head(a), dawdles, and probes that
constexpr unsigned kDawdle = 20;

std::vector<Microword> calling(unsigned callee) {
  Microword both = word_of(kOpHead, kSum);
  both.move1 = {kSrcOtherField, 1};
  Microword put = word_of(kOpPut, kPcConverge);
  put.a = kSrcZero;
  put.b = kSrcR0;
  Microword suspend = word_of(kOpSuspendHead, kCall + 1);
  suspend.a = kSrcR1;
  suspend.move0.source = kSrcR0;
  suspend.immediate = callee;
  std::vector<Microword> words{word_of(kOpAdd, kPcConverge),
                               word_of(kOpNone, kForever),
                               both,
                               word_of(kOpGet, kEcho + 1),
                               put,
                               suspend};
  for (unsigned n = 0; n < kDawdle; ++n) words.push_back(word_of(kOpNone, kCall + n + 2));
  words.push_back(word_of(kOpHead, kPcConverge));
  return words;
}

// Skips what the root sends as it asks again after a collection.
Message next_of_test(LpeBench& lpe) {
  Message next = lpe.next_message();
  while (next.place.zone == kZoneMutable) next = lpe.next_message();
  return next;
}

TEST_CASE("a spark of a process that has started brings it no demand") {
  LpeBench lpe(calling(kSum));
  const Process beta = lpe.create(7, kForever, kNil, kNil, 100);
  lpe.run(GENERATE(20, 200));
  lpe.to_send.push_back(message(kMsgSpark, field_at(7), beta, 50));
  lpe.run(300);
  CHECK(lpe.executed == 100);
}

TEST_CASE("a spark that is called as its ticket comes either runs here or moves, and not both") {
  constexpr Process kTicket{3, 9};
  int moved = 0;
  constexpr int kGaps = 2 * kDawdle;
  for (int gap = 0; gap < kGaps; ++gap) {
    CAPTURE(gap);
    LpeBench lpe(calling(kSum), false, false);
    lpe.create(7, kCall, cell_at(100), numeral(4), kNeeded);
    const Message install = lpe.next_message();
    REQUIRE(install.kind == kMsgInstall);
    lpe.to_send.push_back(message(kMsgSpark, install.place, install.who, 10));
    lpe.run(gap);
    lpe.to_send.push_back(with_operands(message(kMsgTicket, {}), as_numeral(kTicket)));
    lpe.run(100);
    REQUIRE(lpe.received.size() == 2);
    const Message first = lpe.next_message();
    const Message second = lpe.next_message();
    CHECK(first.place == field_at(100));
    if (first.kind == kMsgMove) {
      ++moved;
      CHECK(first.who == kTicket);
      CHECK(second.kind == kMsgAwait);
    } else {
      CHECK(first.a == numeral(8));
      CHECK(second.a == numeral(8));
    }
  }
  CHECK(moved > 0);
  CHECK(moved < kGaps);
}

TEST_CASE("a ticket that finds no spark goes back into the process sink") {
  constexpr Process kTicket{3, 9};
  LpeBench lpe(calling(kSum), false, false);
  CHECK(lpe.draw().node == 0);
  lpe.to_send.push_back(with_operands(message(kMsgTicket, {}), as_numeral(kTicket)));
  CHECK(lpe.draw() == kTicket);
}

TEST_CASE("a needed caller waits through a collection for its callee, and asks no LSE") {
  LpeBench lpe(calling(kSumOfFields), false, false);
  const Process caller = lpe.create(7, kCall, cell_at(100), cell_at(200), kNeeded);
  const Process callee = lpe.next_message().who;
  REQUIRE(lpe.next_message().place == field_at(200));
  lpe.collect({caller, callee});
  Message next = next_of_test(lpe);
  for (; next.kind == kMsgAwait; next = next_of_test(lpe)) {
    REQUIRE(next.who == callee);
    lpe.to_send.push_back(
        with_operands(message(kMsgHeadOf, next.place, callee, kNeeded), numeral(4), numeral(5)));
  }
  CHECK(next.place == field_at(100));
  const Message result = next_of_test(lpe);
  CHECK(result.place == field_at(7));
  CHECK(result.a == numeral(9));
}

TEST_CASE("a collection keeps both fields of a probe that missed, and the probe is made again") {
  LpeBench lpe(calling(kSum));
  const Process beta = lpe.create(7, kSumOfFields, cell_at(100), kNil, kNeeded);
  const std::vector<Citation> fields{deferred_to(100, kSideHead), deferred_to(100, kSideTail)};
  REQUIRE(lpe.next_message().kind == kMsgAwait);
  CHECK_THAT(lpe.collect({beta}), Catch::Contains(fields));
  Message next = next_of_test(lpe);
  REQUIRE(next.kind == kMsgAwait);
  for (; next.kind == kMsgAwait; next = next_of_test(lpe)) {
    lpe.to_send.push_back(
        with_operands(message(kMsgHeadOf, next.place, beta, kNeeded), numeral(4), numeral(5)));
  }
  CHECK(next.a == numeral(9));
}

TEST_CASE("a collection leaves a speculative callee just the demand that it was handed") {
  constexpr unsigned kDemand = 500;
  LpeBench lpe(calling(kForever), false, false);
  const Process caller = lpe.create(7, kCall, cell_at(100), kNil, kDemand);
  const Process callee = lpe.next_message().who;
  lpe.run(100);
  lpe.collect({caller, callee});
  lpe.run(2 * kDemand);
  constexpr unsigned kRootsProbe = 1;
  CHECK(lpe.executed == kDemand + kRootsProbe);
}

TEST_CASE("a spark is still on offer after a collection") {
  LpeBench lpe(calling(kSum));
  const Process busy = lpe.create(6, kForever, kNil, kNil, 200);
  const Process spark = lpe.create(7, kSum, numeral(2), numeral(3));
  lpe.to_send.push_back(message(kMsgSpark, field_at(7), spark, 10));
  lpe.run(20);
  REQUIRE(lpe.received.empty());
  lpe.collect({busy, spark});
  CHECK(next_of_test(lpe).a == numeral(5));
}

TEST_CASE("no symbol is lost to a slow device, or by coming during a collection") {
  constexpr unsigned kPorts = 4;
  LpeBench lpe(calling(kSum), false, true, kPorts);
  lpe.device_ready = false;
  for (unsigned port = 1; port < kPorts; ++port) {
    Message attach = message(kMsgCreate, {}, {0, port}, kNeeded);
    attach.entry = kEcho;
    lpe.to_send.push_back(attach);
  }
  lpe.run(50);
  lpe.device_ready = true;
  lpe.run(50);
  REQUIRE(lpe.written.size() == kPorts - 1);
  lpe.written.clear();

  lpe.drain();
  for (unsigned port = 1; port < kPorts; ++port)
    lpe.symbols.push_back({true, true, port, port * 10});
  lpe.collect({});
  CHECK(lpe.symbols.size() == 1);
  lpe.run(100);
  REQUIRE(lpe.written.size() == kPorts - 1);
  for (const DeviceOut& echo : lpe.written) CHECK(echo.data == echo.port * 10);
}

}  // namespace
}  // namespace limp::races
