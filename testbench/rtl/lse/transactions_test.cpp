#include "testbench/rtl/lse/lse_bench.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

using namespace pkg;

constexpr Process kAlpha{1, 10};
constexpr Process kBeta{2, 20};
constexpr Process kGamma{3, 30};

Message sting(unsigned offset, Citation head, Citation tail = kUnset) {
  return with_operands(message(kMsgSting, field_at(offset)), head, tail);
}

std::vector<std::string> kinds(const std::vector<Message>& messages) {
  std::vector<std::string> names;
  names.reserve(messages.size());
  for (const auto& each : messages) names.push_back(name_of(each.kind));
  return names;
}

using Kinds = std::vector<std::string>;

TEST_CASE("a sting on a field that exists changes nothing") {
  LseBench lse;
  const unsigned n = lse.draw(1).front();
  const auto answers = lse.exchange({sting(n, numeral(1)), sting(n, numeral(2), numeral(3)),
                                     message(kMsgRsvp, field_at(n), kGamma, 77)});
  REQUIRE(kinds(answers) == Kinds{"MsgHeadOf"});
  CHECK(answers[0].a == numeral(1));
  CHECK(answers[0].b == numeral(3));
  CHECK(answers[0].demand == 77);
  CHECK(answers[0].route == route_to_lpe(kGamma.node));
  CHECK(lse.inhibited == 1);
}

TEST_CASE("a value never regresses to a suspension") {
  LseBench lse;
  const unsigned n = lse.draw(1).front();
  const auto answers = lse.exchange(
      {sting(n, numeral(1)), message(kMsgSuspend, field_at(n), kAlpha),
       message(kMsgInstall, field_at(n), kAlpha), message(kMsgRsvp, field_at(n), kGamma)});
  REQUIRE(kinds(answers) == Kinds{"MsgHeadOf"});
  CHECK(answers[0].a == numeral(1));
}

Message replace(unsigned offset, Side side, Citation expected, Citation value) {
  const Message bare = message(kMsgReplace, {kZoneMutable, side, {0, offset}}, kAlpha);
  return side == kSideHead ? with_operands(bare, value, expected)
                           : with_operands(bare, expected, value);
}

TEST_CASE("each replace answers with what the one before left, and writes only on a match") {
  const Side side = GENERATE(kSideHead, kSideTail);
  LseBench lse;
  lse.stall_percent = GENERATE(0, 70);
  const unsigned n = lse.draw(1).front();
  const Citation future = deferred_to(n, kSideTail);
  const auto answers = lse.exchange({
      replace(n, side, kUnset, kNil),  // the field has no content yet
      sting(n, numeral(1), numeral(1)),
      replace(n, side, numeral(1), numeral(2)),
      replace(n, side, numeral(1), numeral(3)),
      replace(n, side, cell_at(2), numeral(4)),  // the tag differs
      replace(n, side, kUnset, future),
      replace(n, side, future, kUnset),
      replace(n, side, future, kNil),
      message(kMsgPeek, field_at(n, side), kAlpha),
  });
  std::vector<Citation> found;
  for (const Message& answer : answers) {
    CHECK(answer.kind == kMsgHeadOf);
    CHECK(answer.route == route_to_lpe(kAlpha.node));
    found.push_back(side == kSideHead ? answer.a : answer.b);
  }
  REQUIRE(found == std::vector<Citation>{kUnset, numeral(1), numeral(2), numeral(2), numeral(2),
                                         future, future, kNil});
  CHECK((side == kSideHead ? answers.back().b : answers.back().a) == numeral(1));
}

TEST_CASE("a replace of a field that may be cached trips an assertion") {
  LseBench lse;
  const unsigned n = lse.draw(1).front();
  CHECK_THROWS_WITH(lse.exchange({message(kMsgReplace, field_at(n), kAlpha)}),
                    Catch::Contains("not a mutable cell"));
}

TEST_CASE("the LSE plays its column of figure 6") {
  LseBench lse;
  lse.to_offer = {kBeta};
  const unsigned n = lse.draw(1).front();
  const Message head = message(kMsgRsvp, field_at(n), kGamma, kNeeded);

  const auto creation = lse.exchange({message(kMsgSuspend, field_at(n), kAlpha)});
  REQUIRE(kinds(creation) == Kinds{"MsgCreate", "MsgRelease"});
  CHECK(creation[0].who == kBeta);
  CHECK(creation[0].route == route_to_lpe(kBeta.node));
  CHECK(creation[1].who == kAlpha);

  const auto coercion = lse.exchange({head, head, sting(n, numeral(5)), head, sting(n, kNil)});
  REQUIRE(kinds(coercion) == Kinds{"MsgCoax", "MsgCoax", "MsgHeadOf"});
  CHECK(coercion[0].who == kBeta);
  CHECK(coercion[0].place == field_at(n));
  CHECK(coercion[2].who == kGamma);
  CHECK(coercion[2].a == numeral(5));
  CHECK(lse.inhibited == 1);
}

TEST_CASE("with the process sink empty, a suspension goes back to its maker's spare record") {
  LseBench lse;
  const unsigned n = lse.draw(1).front();
  const auto creation = lse.exchange({message(kMsgSuspend, field_at(n), kAlpha)});
  REQUIRE(kinds(creation) == Kinds{"MsgCreate"});
  CHECK(creation[0].who == kAlpha);
}

TEST_CASE("a probe that overtakes the first sting waits, and never sees the cell's old contents") {
  LseBench lse;
  for (const unsigned n : lse.draw(LseBench::kCells)) lse.to_send.push_back(sting(n, kNil, kNil));
  lse.exchange({});
  lse.collect({});
  const auto reused = lse.draw(2);

  CHECK(lse.exchange({message(kMsgRsvp, field_at(reused[0]), kGamma, kNeeded),
                      message(kMsgAwait, field_at(reused[0]), kGamma, kNeeded)})
            .empty());
  const auto answers = lse.exchange({sting(reused[0], numeral(9))});
  REQUIRE(kinds(answers) == Kinds{"MsgHeadOf"});
  CHECK(answers[0].a == numeral(9));

  // If what comes late is a suspension, the early probe's demand is still there for it.
  CHECK(lse.exchange({message(kMsgAwait, field_at(reused[1]), kGamma, 40)}).empty());
  const auto coaxes = lse.exchange({message(kMsgInstall, field_at(reused[1]), kAlpha)});
  REQUIRE(kinds(coaxes) == Kinds{"MsgCoax"});
  CHECK(coaxes[0].demand == 40);
}

TEST_CASE("under the sergeant rule, a probe of one field lends demand to the other") {
  Config config;
  config.sergeant = true;
  LseBench lse(1, config);
  const unsigned n = lse.draw(1).front();
  lse.exchange({message(kMsgInstall, field_at(n), kAlpha),
                message(kMsgInstall, field_at(n, kSideTail), kBeta)});

  const auto shared = lse.exchange({message(kMsgAwait, field_at(n), kGamma, kUrgent + 100)});
  REQUIRE(kinds(shared) == Kinds{"MsgCoax", "MsgCoax"});
  CHECK(shared[0].who == kAlpha);
  CHECK(shared[0].demand == kUrgent + 75);
  CHECK(shared[1].who == kBeta);
  CHECK(shared[1].place == field_at(n, kSideTail));
  CHECK(shared[1].demand == 25);

  const auto needed = lse.exchange({message(kMsgRsvp, field_at(n), kGamma, kNeeded)});
  REQUIRE(needed.size() == 2);
  CHECK(needed[0].demand == kNeeded);
  CHECK(needed[1].demand == kSpeculativeLoan);
}

TEST_CASE("the sergeant rule lends nothing to a suspension that a collection has reclaimed") {
  Config config;
  config.sergeant = true;
  LseBench lse(1, config);
  const unsigned n = lse.draw(1).front();
  lse.exchange({message(kMsgInstall, field_at(n), kAlpha),
                message(kMsgInstall, field_at(n, kSideTail), kBeta)});
  const Message probe = message(kMsgRsvp, field_at(n), kGamma, kNeeded);

  lse.collect({cell_at(n)});
  CHECK(kinds(lse.exchange({probe})) == Kinds{"MsgCoax", "MsgCoax"});

  for (int collection = 0; collection < 2; ++collection) {
    CHECK(lse.collect({deferred_to(n, kSideHead)}) == std::vector<Process>{kAlpha});
    const auto coaxes = lse.exchange({probe});
    REQUIRE(coaxes.size() == 1);
    CHECK(coaxes[0].who == kAlpha);
  }
}

TEST_CASE("a suspension that moves takes along a need that was sent to its old home") {
  LseBench lse;
  const unsigned n = lse.draw(1).front();
  const bool needed = GENERATE(false, true);
  lse.exchange({message(kMsgInstall, field_at(n), kAlpha),
                message(kMsgAwait, field_at(n), kGamma, needed ? kNeeded : 10)});
  const auto moved = lse.exchange(
      {message(kMsgMove, field_at(n), kBeta, 500), message(kMsgNudge, field_at(n), kGamma, 1)});
  REQUIRE(kinds(moved) == Kinds{"MsgCreate", "MsgCoax"});
  CHECK(moved[0].who == kBeta);
  CHECK(moved[0].demand == (needed ? kNeeded : 500));
  CHECK(moved[1].who == kBeta);
}

TEST_CASE("an idle LPE's record is given out as a ticket once") {
  LseBench lse;
  lse.to_offer = {kBeta};
  lse.tick();
  lse.tick();
  CHECK(lse.status().idle);
  const auto tickets =
      lse.exchange({message(kMsgTicket, {}, kAlpha), message(kMsgTicket, {}, kGamma)});
  REQUIRE(kinds(tickets) == Kinds{"MsgTicket", "MsgTicket"});
  CHECK(tickets[0].a == as_numeral(kBeta));
  CHECK(tickets[1].a == kNil);
  CHECK_FALSE(lse.status().idle);
}

TEST_CASE("the LSE takes a message every cycle where nothing conflicts") {
  LseBench lse;
  std::vector<Message> messages;
  for (const unsigned n : lse.draw(100)) {
    messages.push_back(sting(n, numeral(n), kNil));
    messages.push_back(message(kMsgRsvp, field_at(n), kGamma));
  }
  const auto start = lse.cycle();
  CHECK(lse.exchange(messages).size() == 100);
  constexpr unsigned kStages = 3;
  CHECK(lse.received_at - start == messages.size() + kStages);
}

TEST_CASE("a collection frees all but what is reachable, through cycles too") {
  LseBench lse;
  REQUIRE(lse.draw(1000).size() == LseBench::kCells);
  lse.exchange({sting(10, cell_at(20), cell_at(10)), sting(20, cell_at(10)),
                message(kMsgInstall, field_at(20, kSideTail), kAlpha),
                // An unreachable cycle, with a suspension
                sting(30, cell_at(31), cell_at(30)), sting(31, cell_at(30)),
                message(kMsgInstall, field_at(31, kSideTail), kBeta),
                // A deferred citation keeps only the field that it names
                sting(40, cell_at(41), cell_at(42))});

  CHECK(lse.collect({cell_at(10), deferred_to(40, kSideTail)}) == std::vector<Process>{kAlpha});
  CHECK(lse.status().roomy);
  std::vector<unsigned> free;
  for (unsigned n = 0; n < LseBench::kCells; ++n) {
    if (n != 10 && n != 20 && n != 40 && n != 42) free.push_back(n);
  }
  CHECK_THAT(lse.draw(1000), Catch::UnorderedEquals(free));
}

TEST_CASE("reserved cells are ready for a sting, and are first supplied after a collection") {
  Config config;
  config.reserved = 3;
  LseBench lse(1, config);
  const std::vector<unsigned> supplied = lse.draw(1000);
  CHECK(supplied.size() == LseBench::kCells - 3);
  CHECK(supplied.at(0) == 3);
  CHECK(
      lse.exchange({sting(1, numeral(7), kNil), message(kMsgRsvp, field_at(1), kGamma)}).at(0).a ==
      numeral(7));
  lse.collect({cell_at(1)});
  const std::vector<unsigned> again = lse.draw(1000);
  CHECK(again.size() == LseBench::kCells - 1);
  CHECK_THAT(again, Catch::Contains(std::vector<unsigned>{0, 2}));
}

TEST_CASE("a heap that is nearly all live has no room to go on") {
  LseBench lse;
  std::vector<Citation> roots;
  for (const unsigned n : lse.draw(LseBench::kCells - 8)) roots.push_back(cell_at(n));
  lse.collect(roots);
  CHECK_FALSE(lse.status().roomy);
}

TEST_CASE("a probe of a freed cell trips an assertion") {
  LseBench lse;
  lse.draw(LseBench::kCells);
  lse.collect({});
  CHECK_THROWS_WITH(lse.exchange({message(kMsgRsvp, field_at(100), kGamma)}),
                    Catch::Contains("a freed cell was read"));
}

}  // namespace
}  // namespace limp
