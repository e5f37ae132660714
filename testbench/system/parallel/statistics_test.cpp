#include "testbench/support/catch.h"
#include "testbench/system/parallel/measure.h"

namespace limp::test {
namespace {

std::uint64_t wasted(const RunStats& stats) {
  return stats.speculative_microwords - stats.speculative_microwords_used;
}

RunConfig polling(RunConfig config) {
  config.wait = WaitPolicy::kPoll;
  return config;
}

// The root waits long for an operand that another LPE has taken.
const std::string kLongWait = "add:[Wait:[20 1] Wait:[400 2]]";

}  // namespace

TEST_CASE("each cycle of an LPE is busy, waiting or idle") {
  const RunStats stats = measure(kLongWait, "3", machine_without_guesses(4));
  int never_used = 0;
  for (const LpeStats& lpe : stats.lpe) {
    CHECK(lpe.busy_cycles + lpe.waiting_cycles + lpe.idle_cycles == stats.cycles);
    CHECK(lpe.microwords <= lpe.busy_cycles);
    never_used += lpe.idle_cycles == stats.cycles ? 1 : 0;
  }
  CHECK(never_used >= 2);
  CHECK(stats.lpe[0].waiting_cycles > stats.eval_cycles / 2);
}

TEST_CASE("messages are counted by kind") {
  const RunStats queued = measure(kLongWait, "3", machine_without_guesses(4));
  CHECK(queued.messages[pkg::kMsgMove] == 1);
  CHECK(queued.messages[pkg::kMsgCreate] == 1);
  CHECK(queued.messages[pkg::kMsgAwait] > 0);
  CHECK(queued.messages[pkg::kMsgRsvp] == 0);
  CHECK(queued.messages[pkg::kMsgSuspend] == 0);
  CHECK(queued.messages[pkg::kMsgMark] == 0);

  CHECK(measure(kLongWait, "3", polling(machine(4))).messages[pkg::kMsgRsvp] > 100);

  RunConfig placed = machine(4);
  placed.placement = Placement::kSink;
  const RunStats sunk = measure(kLongWait, "3", placed);
  CHECK(sunk.messages[pkg::kMsgSuspend] > 0);
  CHECK(sunk.messages[pkg::kMsgCreate] == sunk.messages[pkg::kMsgSuspend]);
  CHECK(sunk.messages[pkg::kMsgInstall] == 0);
}

TEST_CASE("z is one where each suspension is probed once, and more under polling") {
  const RunStats shorter = measure("100:Up:0", "100", machine(1));
  const RunStats longer = measure("300:Up:0", "300", machine(1));
  CHECK(longer.coercions - shorter.coercions == 200);
  CHECK(longer.coaxes - shorter.coaxes == 200);

  const RunStats polled = measure(kLongWait, "3", polling(machine(4)));
  CHECK(polled.coaxes > 20 * polled.coercions);
}

TEST_CASE("a sting is inhibited only where probers share a fern") {
  const std::string trials = R"(
    Trial = \F. add:[(\G. head:G):F (\G. head:G):F]
    Go = \N. if:[zero?:N ^end seq:[Trial:{Spin:0 Spin:0 Wait:[add:[N 20] 1]} Go:dcr:N]]
    Go:12
  )";
  RunConfig config = machine(8);
  CHECK(measure(trials, "end", config).stings_inhibited > 0);
  config.forks = false;
  CHECK(measure(trials, "end", config).stings_inhibited == 0);
}

TEST_CASE("speculative work is used if its value is, and is otherwise wasted") {
  const RunConfig config = machine_without_guesses(4);
  CHECK(measure("Wait:[300 1]", "1", config).speculative_microwords == 0);

  const std::string futures = "L = par:[Wait:[200 1] Wait:[200 2]] Wait:[400 0] ";
  const RunStats both = measure(futures + "L", "0\n[1 2]", config);
  CHECK(both.speculative_microwords > 8000);
  CHECK(wasted(both) == 0);

  const RunStats one = measure(futures + "head:L", "0\n1", config);
  CHECK(wasted(one) * 100 / one.speculative_microwords == Approx(50).margin(5));

  const RunStats race = measure("head:{Spin:0 Spin:0 Spin:0 Wait:[400 1]}", "1", config);
  const std::uint64_t winner =
      microwords(measure("Wait:[400 1]", "1", config)) - microwords(measure("1", "1", config));
  CHECK(race.speculative_microwords_used == Approx(winner).epsilon(0.1));
  CHECK(wasted(race) > 5 * winner / 2);
}

}  // namespace limp::test
