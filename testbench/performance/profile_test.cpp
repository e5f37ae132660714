#include "sw/observe/profile/profiler.h"
#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

using profile::Profile;
using profile::sum_of;

struct Profiled {
  Run run;
  Profile profile;

  [[nodiscard]] double words_in(const std::string& function) const {
    return static_cast<double>(profile.by_function.at(function)[pkg::kStallNone]);
  }
};

Profiled profiled(const RunConfig& config, const std::string& program) {
  profile::Profiler profiler(firmware_image(), config.nodes);
  const Run run = run_daisy(config, program, profiler.rtl_options());
  return {run, profiler.profile()};
}

profile::Tally total_of(const std::map<std::string, profile::Tally>& tallies) {
  profile::Tally total{};
  for (const auto& [name, tally] : tallies) profile::add_to(total, tally);
  return total;
}

// A function that leaves garbage in each of its N rounds, and gives 0.
std::string loop(const std::string& name) {
  return name + " = \\N. if:[zero?:N 0 nil?:[N N N N] 1 " + name + ":dcr:N]\n";
}

RunConfig cramped(int nodes) {
  RunConfig config = on_nodes(nodes);
  config.heap = 1024 / nodes;
  return config;
}

}  // namespace

TEST_CASE("three times the rounds take three times the share, through collections and forks") {
  const Profiled both =
      profiled(cramped(GENERATE(1, 4)), loop("Hot") + loop("Kühl") + "add:[Kühl:400 Hot:1200]");
  REQUIRE(both.run.output == "0\n");
  REQUIRE(both.run.stats.collections > 2);
  CHECK(both.words_in("Hot") / both.words_in("Kühl") == Approx(3).epsilon(0.1));
  CHECK(both.words_in("(expression 1)") < both.words_in("Kühl") / 10);
}

// In this test and the next, a division in each round marks whose work it is. Resolving any
// function takes a few slow ops too.
TEST_CASE("the work after a return is the caller's") {
  const std::string deep = "Deep = \\N. if:[zero?:N Leaf:N div:[Deep:dcr:N 7]]\n";
  const Profiled run = profiled(on_nodes(1), "Leaf = \\N. inc:N\n" + deep + "Deep:300");
  CHECK(run.profile.by_function.at("Leaf")[pkg::kStallSlowOp] < 100);
  CHECK(run.profile.by_function.at("Deep")[pkg::kStallSlowOp] > 1000);
}

TEST_CASE("a suspension is charged to the function that holds its code, whoever probes it") {
  const Profiled run = profiled(on_nodes(1),
                                "Make = \\N. [N ! Make:div:[N 1]]\n"
                                "Use = \\[K L]. if:[zero?:K head:L Use:[dcr:K tail:L]]\n"
                                "Use:[200 Make:seq:[5]]");
  REQUIRE(run.run.output == "5\n");
  // Following a path takes a shift, which is slow too, but far less so than a division.
  const auto slow = [&](const char* name) {
    return run.profile.by_function.at(name)[pkg::kStallSlowOp];
  };
  CHECK(slow("Use") < slow("Make") / 2);
  CHECK(slow("Make") > 1000);
}

TEST_CASE("anonymous and rec-bound functions go under the command that holds them") {
  const Profiled run = profiled(on_nodes(1),
                                "Outer = \\N. rec:[F \\K.if:[zero?:K 0 F:dcr:K] F:N]\n"
                                "1 Outer:500 rec:[F \\K.if:[zero?:K 0 F:dcr:K] F:1000]");
  CHECK(run.words_in("(expression 3)") / run.words_in("Outer") == Approx(2).epsilon(0.15));
  CHECK(run.words_in("(expression 2)") < run.words_in("Outer") / 10);
}

TEST_CASE("a profile changes no cycle, and holds each cycle of each LPE once") {
  RunConfig config = cramped(GENERATE(1, 4));
  config.max_cycles = GENERATE(1, 5'000, 1'000'000);
  const std::string program = loop("Spin") + fib(9) + " Spin:500";
  const auto [run, profile] = profiled(config, program);
  CHECK(run.figures() == run_daisy(config, program).figures());

  std::uint64_t busy = 0;
  std::uint64_t words = 0;
  for (const LpeStats& lpe : run.stats.lpe) {
    busy += lpe.busy_cycles;
    words += lpe.microwords;
  }
  const profile::Tally total = total_of(profile.by_function);
  CHECK(total == total_of(profile.by_line));
  CHECK(total[pkg::kStallNone] == words);
  CHECK(sum_of(total) == busy);
  CHECK(profile.eval_cycles == run.stats.eval_cycles);
  CHECK(profile.reading + profile.needed_work + profile.used_speculation +
            profile.wasted_speculation + profile.awaiting_value + profile.awaiting_network +
            profile.idle + profile.collecting ==
        run.stats.cycles * config.nodes);
  CHECK(profile.collecting <= run.stats.collection_cycles * config.nodes);
  // A PMU is still busy for the first cycles of a drain.
  CHECK(profile.collecting >= run.stats.collection_cycles * config.nodes / 2);
}

TEST_CASE("speculation is claimed once, and not lost to a wasted process that used it first") {
  profile::UnclaimedWork work;
  work.add(1, 100);
  work.add(2, 20);
  work.add(3, 3);
  work.note_use(2, 1);
  work.note_use(3, 1);
  CHECK(work.claim(3) == 103);
  CHECK(work.claim(1) == 0);
}

TEST_CASE("a dead process's speculation passes to a living user, or else is forgotten") {
  profile::UnclaimedWork work;
  for (profile::Serial process = 1; process <= 1000; ++process) {
    work.add(process, 1);
    work.note_use(process, process - 1);
  }
  work.keep_only({10, 900});
  CHECK_FALSE(work.has(500));
  CHECK_FALSE(work.has(1000));
  CHECK(work.claim(900) == 900);
}

}  // namespace limp
