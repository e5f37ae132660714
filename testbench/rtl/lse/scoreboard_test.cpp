#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "testbench/rtl/lse/lse_bench.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

using namespace pkg;

// What the LSE should do, message by message.
class Scoreboard {
 public:
  std::vector<Message> expected;

  [[nodiscard]] bool is_empty(Context place) {
    return !field(place).value && !field(place).suspension;
  }
  [[nodiscard]] bool exists(Context place) { return field(place).value.has_value(); }

  void apply(const Message& in) {
    if (in.kind == kMsgSting || in.kind == kMsgStore) {
      write(in);
    } else if (in.kind == kMsgSuspend || in.kind == kMsgInstall) {
      suspend(in);
    } else {
      probe(in);
    }
  }

 private:
  struct Field {
    std::optional<Citation> value;
    std::optional<Process> suspension;
    std::optional<Process> waiter;
    unsigned banked = 0;
  };

  static unsigned sum(unsigned left, unsigned right) {
    if (left == kNeeded || right == kNeeded) return kNeeded;
    const unsigned urgent = (left | right) & kUrgent;
    const unsigned most = urgent != 0 ? kMostUrgent : kFutureDemand;
    return urgent | std::min(left % kUrgent + right % kUrgent, most);
  }

  Field& field(Context place) { return cells_[place.address.offset].at(place.side); }

  void answer(Context place, Process who, unsigned demand) {
    const auto& cell = cells_[place.address.offset];
    expected.push_back(with_operands(message(kMsgHeadOf, place, who, demand),
                                     cell[0].value.value_or(kUnset),
                                     cell[1].value.value_or(kUnset)));
  }

  void write(const Message& in) {
    std::vector<std::pair<Context, Process>> woken;
    for (const Side side : {kSideHead, kSideTail}) {
      const Context place = field_at(in.place.address.offset, side);
      const Citation value = side == kSideHead ? in.a : in.b;
      if (value == kUnset || (in.kind == kMsgSting && exists(place))) continue;
      if (const auto waiter = field(place).waiter) woken.emplace_back(place, *waiter);
      field(place) = {value, {}, {}, 0};
    }
    for (const auto& [place, who] : woken) answer(place, who, in.demand);
  }

  void suspend(const Message& in) {
    Field& at = field(in.place);
    at.suspension = in.who;
    const unsigned demand = sum(in.demand, at.banked);
    if (in.kind == kMsgSuspend) {
      expected.push_back(with_operands(message(kMsgCreate, in.place, in.who, demand), in.a, in.b));
    } else if (demand != 0) {
      expected.push_back(message(kMsgCoax, in.place, in.who, demand));
    }
  }

  void probe(const Message& in) {
    Field& at = field(in.place);
    if (at.value || in.kind == kMsgPeek) {
      if (in.kind != kMsgNudge) answer(in.place, in.who, in.demand);
      return;
    }
    if (in.kind == kMsgAwait) {
      if (at.waiter) {
        expected.push_back(
            with_operands(message(kMsgQueued, in.place, in.who), as_numeral(*at.waiter)));
      }
      at.waiter = in.who;
    }
    if (!at.suspension) {
      at.banked = sum(at.banked, in.demand);
    } else if (in.demand != 0) {
      expected.push_back(message(kMsgCoax, in.place, *at.suspension, in.demand));
    }
  }

  std::map<unsigned, std::array<Field, 2>> cells_;
};

// Clears the parts that a message of its kind leaves undefined.
Message meaning_of(Message out) {
  out.entry = 0;
  if (out.kind == kMsgCoax) out.a = {};
  if (out.kind == kMsgCoax || out.kind == kMsgQueued) out.b = {};
  if (out.kind == kMsgQueued) out.demand = 0;
  return out;
}

Message random_message(std::mt19937& random, unsigned offset, Scoreboard& board) {
  const auto below = [&](unsigned bound) { return static_cast<unsigned>(random() % bound); };
  const auto value = [&] { return below(3) == 0 ? numeral(below(1000)) : kUnset; };
  const std::array kinds{kMsgRsvp,  kMsgAwait, kMsgAwait, kMsgPeek,    kMsgNudge,
                         kMsgRelay, kMsgSting, kMsgStore, kMsgSuspend, kMsgInstall};
  const std::array<unsigned, 5> demands{0U, below(500), kFutureDemand, kUrgent + 1 + below(500),
                                        kNeeded};
  const Context place = field_at(offset, below(2) == 0 ? kSideHead : kSideTail);
  Kind kind = kinds.at(below(kinds.size()));
  if ((kind == kMsgSuspend || kind == kMsgInstall) && !board.is_empty(place)) kind = kMsgAwait;
  if (kind == kMsgRelay && !board.exists(place)) kind = kMsgRsvp;
  Message made = message(kind, place, {below(256), below(5000)}, demands.at(below(demands.size())));
  // Only an RSVP's route leads back to the process that it names.
  if (kind > kMsgPeek) made.route = below(256);
  return with_operands(made, value(), value());
}

TEST_CASE("the LSE agrees with a scoreboard under random traffic and back-pressure") {
  const unsigned seed = GENERATE(range(1U, 9U));
  CAPTURE(seed);
  std::mt19937 random(seed);
  LseBench lse(seed);
  const auto cells = lse.draw(200);
  lse.stall_percent = static_cast<int>(seed % 4) * 25;
  lse.cells_wanted = LseBench::kCells;  // the sweep competes for the write port

  Scoreboard board;
  std::vector<Message> messages;
  for (std::size_t i = 0; i < 10 * (cells.size() - 2); ++i) {
    messages.push_back(random_message(random, cells[i / 10 + random() % 3], board));
    board.apply(messages.back());
  }
  const auto received = lse.exchange(messages);

  REQUIRE(received.size() == board.expected.size());
  for (std::size_t i = 0; i < received.size(); ++i) {
    CAPTURE(i, name_of(received[i].kind), name_of(board.expected[i].kind));
    REQUIRE(meaning_of(received[i]) == meaning_of(board.expected[i]));
  }
}

}  // namespace
}  // namespace limp
