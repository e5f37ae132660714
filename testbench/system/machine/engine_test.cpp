#include <sys/resource.h>

#include <algorithm>
#include <stdexcept>

#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

// Spreads processes over the nodes, in so little storage that it must be collected.
RunConfig crowded(int nodes) {
  RunConfig config = on_nodes(nodes);
  config.placement = Placement::kSink;
  config.heap = 32 + 512 / nodes;
  config.processes = 256;
  return config;
}

}  // namespace

TEST_CASE("the same seed gives the same run, and another seed other stalls") {
  RunConfig config = on_nodes(4);
  config.stall_percent = 30;
  const Run first = run_daisy(config, fib(6));
  CHECK(first.output == "8\n");
  CHECK(run_daisy(config, fib(6)).figures() == first.figures());

  config.seed = 2;
  const Run other = run_daisy(config, fib(6));
  CHECK(other.output == "8\n");
  CHECK(other.figures() != first.figures());

  config.stall_percent = 0;
  CHECK(run_daisy(config, fib(6)).stats.cycles < std::min(first.stats.cycles, other.stats.cycles));
}

TEST_CASE("skipping idle elements changes nothing, and neither do assertions") {
  RunConfig config = crowded(GENERATE(1, 2, 8));
  config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  config.stall_percent = GENERATE(0, 20);
  CAPTURE(config.nodes, config.wait, config.stall_percent);
  const Run skipping = run_daisy(config, churn(150));
  REQUIRE(skipping.output == "0\n");
  REQUIRE(skipping.stats.collections > 0);

  RtlOptions every_element;
  every_element.skip_idle = false;
  const Run thorough = run_daisy(config, churn(150), every_element);
  CHECK(thorough.figures() == skipping.figures());
  CHECK(thorough.output == skipping.output);

  config.assertions = true;
  const Run checked = run_daisy(config, churn(150));
  CHECK(checked.detail.empty());
  CHECK(checked.figures() == skipping.figures());
}

TEST_CASE("one busy LPE draws cells evenly from every LSE") {
  RunConfig config = on_nodes(16);
  config.lookahead = false;
  const Run run = run_daisy(config, churn(200));
  REQUIRE(run.output == "0\n");
  for (int node = 1; node < 16; ++node) REQUIRE(run.stats.lpe[node].microwords == 0);
  std::uint64_t total = 0;
  for (const auto& lse : run.stats.lse) total += lse.allocations;
  for (const auto& lse : run.stats.lse)
    CHECK(lse.allocations == Approx(total / 16.0).epsilon(0.05));
}

TEST_CASE("a program runs on 64 and 256 nodes in under 2 GiB") {
  RunConfig config = on_nodes(GENERATE(64, 256));
  config.placement = Placement::kSink;
  const Run run = run_daisy(config, fib(4));
  CHECK(run.ending == Ending::kHalted);
  CHECK(run.output == "3\n");
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  CHECK(usage.ru_maxrss < 2 * 1024 * 1024);
}

TEST_CASE("the statistics of a run agree with each other") {
  const RunConfig config = crowded(2);
  const RunStats stats = run_daisy(config, churn(150)).stats;
  CHECK(stats.eval_cycles > 0);
  CHECK(stats.eval_cycles < stats.cycles);
  CHECK(stats.collections > 1);
  CHECK(stats.longest_pause < stats.marking_cycles);
  CHECK(stats.marking_cycles < stats.cycles);
  CHECK(2 * stats.longest_pause * stats.collections >= stats.collection_cycles);
  CHECK(stats.peak_live_cells > 0);
  CHECK(stats.peak_live_cells <= 2 * config.heap);
  CHECK(stats.peak_live_processes > 0);
  CHECK(stats.peak_live_processes <= 2 * config.processes);
  CHECK(stats.lpe.at(0).microwords > 0);
  for (const auto& lpe : stats.lpe) {
    CHECK(lpe.microwords <= lpe.busy_cycles);
    CHECK(lpe.busy_cycles <= stats.cycles);
  }
}

TEST_CASE("the observer sees each message leave, and enter a cycle a stage later at the soonest") {
  std::vector<Transfer> in_flight;
  std::uint64_t quickest = ~0ULL;
  RtlOptions options;
  options.observer = [&](Transfer transfer) {
    transfer.message.route = 0;
    if (transfer.direction == Transfer::Direction::kLeaves) return in_flight.push_back(transfer);
    const auto sent = std::find_if(in_flight.begin(), in_flight.end(), [&](const Transfer& left) {
      return left.element != transfer.element && left.message == transfer.message;
    });
    if (sent == in_flight.end()) throw std::logic_error("a message arrived that was never sent");
    quickest = std::min(quickest, transfer.cycle - sent->cycle);
    in_flight.erase(sent);
  };
  RunConfig config = on_nodes(8);
  config.stall_percent = GENERATE(0, 20);
  CHECK(run_daisy(config, fib(5), options).output == "5\n");
  CHECK(quickest == 3);
}

TEST_CASE("a run ends at exactly the cycle limit") {
  RunConfig config = on_nodes(2);
  config.max_cycles = GENERATE(0, 1, 4096, 5000);
  const Run run = run_daisy(config, kNaturals);
  CHECK(run.ending == Ending::kCycleLimit);
  CHECK(run.stats.cycles == config.max_cycles);
}

TEST_CASE("the supervisor's verdict is the run's ending") {
  RunConfig config = crowded(2);
  config.assertions = true;
  CHECK(run_daisy(config, "rec:[Z Z Z]").ending == Ending::kStuck);
  CHECK(run_daisy(config, R"(rec:[F \N.inc:F:N F:0])").ending == Ending::kOutOfProcesses);
  const char* hoarder = R"(rec:[F \L.if:[nil?:L 0 F:[1 ! L]] F:[1]])";
  config.processes = 4096;
  CHECK(run_daisy(config, hoarder).ending == Ending::kOutOfCells);
}

TEST_CASE("a run ends when its output is closed") {
  DaisyDevice device(kNaturals);
  device.close_output_after(6);
  CHECK(run_rtl(on_nodes(2), firmware_image(), device).ending == Ending::kOutputClosed);
  CHECK(device.output() == "[0 1 2");
}

TEST_CASE("a silent run still flushes, and ends when that fails or it is interrupted") {
  struct Impatient : DaisyDevice {
    using DaisyDevice::DaisyDevice;
    bool flush() override {
      interrupt = true;
      return open;
    }
    std::atomic<bool> interrupt = false;
    bool open = true;
  } device(fib(30));
  device.open = GENERATE(true, false);
  RunConfig config = on_nodes(1);
  config.interrupt = &device.interrupt;
  const RunResult result = run_rtl(config, firmware_image(), device);
  CHECK(result.ending == (device.open ? Ending::kInterrupted : Ending::kOutputClosed));
  CHECK(result.stats.cycles < 10'000);
}

TEST_CASE("what the device throws reaches the caller, and the next run is unharmed") {
  struct Broken : StringDevice {
    std::optional<int> read(int /*port*/) override { throw std::range_error("unreadable"); }
  } device;
  CHECK_THROWS_AS(run_rtl(on_nodes(2), firmware_image(), device), std::range_error);
  CHECK(run_daisy(on_nodes(2), "inc:1").output == "2\n");
}

TEST_CASE("a failed RTL assertion ends the run and says where") {
  // Stings a cell by its address, while the next word makes garbage until a collection frees it.
  pkg::Microword word;
  word.op = pkg::kOpStingHead;
  word.a = pkg::kSrcConstant;
  word.tag = pkg::kTagFirstData;
  word.immediate = 40;
  word.b = pkg::kSrcZero;
  word.move0.source = word.move1.source = pkg::kSrcNone;
  pkg::Microword cons = word;
  cons.op = pkg::kOpCons;
  cons.a = pkg::kSrcZero;
  word.next = 1;
  Image image;
  image.words = {word, cons};

  RunConfig config = on_nodes(1);
  config.heap = 64;
  config.assertions = true;
  StringDevice device;
  const RunResult result = run_rtl(config, image, device);
  CHECK(result.ending == Ending::kAssertionFailed);
  CHECK_THAT(result.detail, Catch::StartsWith("cycle ") &&
                                Catch::Contains("limp_cell_pipeline.sv") &&
                                Catch::Contains("lse0") && Catch::Contains("a freed cell"));
}

TEST_CASE("a machine that cannot be built is refused, with the reason") {
  RunConfig config = on_nodes(3);
  CHECK_THROWS_WITH(run_daisy(config, "1"), "nodes must be a power of two, not 3");
  config.nodes = 512;
  CHECK_THROWS_WITH(run_daisy(config, "1"), "nodes must be from 1 to 256, not 512");
  config.nodes = 1;
  config.heap = 0;
  CHECK_THROWS_WITH(run_daisy(config, "1"), Catch::Contains("cells in an LSE"));
}

}  // namespace limp
