#include <tuple>

#include "testbench/support/catch.h"
#include "testbench/system/devices/machines.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

// Everything that can be seen of a run, with the cycle in which it happened.
struct History : Watcher {
  using Event = std::vector<std::uint64_t>;

  History(const RunConfig& config, const std::string& program) {
    RtlOptions options;
    options.watcher = this;
    options.observer = [this](const Transfer& it) {
      const auto where =
          static_cast<unsigned>(it.element) * 2 + static_cast<unsigned>(it.direction);
      note(it.cycle, it.node * 4 + where, it.message);
    };
    run = run_daisy(config, program, options);
  }

  template <typename Struct>
  void note(std::uint64_t cycle, std::uint64_t where, const Struct& what) {
    std::array<unsigned, Struct::kWords> words{};
    what.pack(words.data());
    Event& event = events.emplace_back(Event{cycle, where});
    event.insert(event.end(), words.begin(), words.end());
  }

  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& seen) override {
    if (!(seen == pkg::LpeEvents{})) note(cycle, node, seen);
  }
  void phase_begins(std::uint64_t cycle, pkg::Phase phase) override {
    events.push_back({cycle, phase});
  }
  void evaluation_begins() override { events.emplace_back(); }
  void run_ends(std::uint64_t cycles) override { events.push_back({cycles}); }

  std::vector<Event> events;
  Run run;
};

std::vector<std::uint64_t> every_figure(const Run& run) {
  const RunStats& stats = run.stats;
  std::vector<std::uint64_t> all = run.figures();
  all.insert(all.end(), stats.messages.begin(), stats.messages.end());
  all.insert(all.end(), {stats.coercions, stats.coaxes, stats.stings_inhibited,
                         stats.speculative_microwords, stats.speculative_microwords_used});
  for (const LpeStats& lpe : stats.lpe) all.push_back(lpe.waiting_cycles);
  return all;
}

void check_same_history(const History& one, const History& other) {
  CHECK(one.run.output == other.run.output);
  CHECK(every_figure(one.run) == every_figure(other.run));
  const auto [first, second] =
      std::mismatch(one.events.begin(), one.events.end(), other.events.begin(), other.events.end());
  REQUIRE((first == one.events.end()) == (second == other.events.end()));
  if (first != one.events.end()) CHECK(*first == *second);
}

RunConfig collecting(int nodes) {
  RunConfig config = on_nodes(nodes);
  config.heap = 1024 / std::min(nodes, 8);
  config.trace_speculation = true;
  config.threads = 1;
  return config;
}

std::string forks_and_garbage() { return fib(11) + "\n" + churn(300); }

}  // namespace

TEST_CASE("the two kernels agree on every message and event of every cycle, across a collection") {
  RunConfig config = collecting(GENERATE(1, 4, 16));
  if (config.nodes == 4) {
    config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
    config.placement = config.wait == WaitPolicy::kPoll ? Placement::kSink : Placement::kLocal;
  }
  CAPTURE(config.nodes, config.wait);
  const History fast(config, forks_and_garbage());
  REQUIRE(fast.run.output == "89\n0\n");
  REQUIRE(fast.run.stats.collections > 0);
  config.kernel = Kernel::kSystemC;
  check_same_history(fast, History(config, forks_and_garbage()));
}

TEST_CASE("the two kernels end a run alike when it is stuck, out of storage or out of cycles") {
  const auto [program, ending] = GENERATE(table<std::string, Ending>({
      {"rec:[Z Z Z]", Ending::kStuck},
      {R"(L = rec:[F \N.[N ! F:inc:N] F:0]  9999:L  0:L)", Ending::kOutOfCells},
      {R"(Spin = \N. Spin:N  Spin:0)", Ending::kCycleLimit},
  }));
  RunConfig config = collecting(2);
  config.max_cycles = ending == Ending::kCycleLimit ? 9'000 : 1'000'000;
  const Run fast = run_daisy(config, program);
  config.kernel = Kernel::kSystemC;
  const Run systemc = run_daisy(config, program);
  CHECK(fast.ending == ending);
  CHECK(systemc.ending == ending);
  CHECK(every_figure(systemc) == every_figure(fast));
}

TEST_CASE(
    "both kernels, on any number of threads, serve the ports of every LPE in the same cycles") {
  const auto serve = [](Kernel kernel, int threads) {
    RunConfig config = on_nodes(4);
    config.kernel = kernel;
    config.threads = threads;
    DaisyDevice device(std::string(1, test::kServe), {0b011, 0b011, 0});
    for (const int number : {0, 1}) device.feed(ports::input(number), "some text");
    const RunResult result = run_rtl(config, ports_image(), device);
    CHECK(device.output(ports::output(1)) == "some text");
    return every_figure({result, ""});
  };
  CHECK(serve(Kernel::kSystemC, 1) == serve(Kernel::kFast, 1));
  CHECK(serve(Kernel::kFast, 2) == serve(Kernel::kFast, 1));
}

TEST_CASE("threads change no message and no event, across a collection") {
  RunConfig config = collecting(16);
  config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  const History alone(config, forks_and_garbage());
  REQUIRE(alone.run.stats.collections > 0);
  for (const int threads : {0, 2, 3, 8}) {
    CAPTURE(config.wait, threads);
    config.threads = threads;
    check_same_history(alone, History(config, forks_and_garbage()));
  }
}

TEST_CASE("what the device throws comes out of a run under SystemC as it is") {
  struct Broken : DaisyDevice {
    using DaisyDevice::DaisyDevice;
    std::optional<int> read(int /*port*/) override { throw std::range_error("broken"); }
  } device("1");
  RunConfig config = on_nodes(1);
  config.kernel = Kernel::kSystemC;
  CHECK_THROWS_AS(run_rtl(config, firmware_image(), device), std::range_error);
}

}  // namespace limp
