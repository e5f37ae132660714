#include <fmt/core.h>

#include <algorithm>
#include <regex>

#include "sw/engine/string_device.h"
#include "systemc/rtl_engine.h"
#include "testbench/support/catch.h"

namespace limp {

Image figure6_image();
Image crowd_image();

namespace {

using namespace pkg;

RunResult run(const RunConfig& config, const Image& image, std::vector<Transfer>& transfers) {
  StringDevice device("");
  RtlOptions options;
  options.observer = [&](const Transfer& transfer) { transfers.push_back(transfer); };
  return run_rtl(config, image, device, options);
}

// Figure 6 as text: what each party sends about beta's context, in order of time.
std::string scenario(WaitPolicy wait) {
  RunConfig config;
  config.nodes = 16;
  config.wait = wait;
  config.placement = Placement::kSink;
  config.assertions = true;
  std::vector<Transfer> transfers;
  const RunResult result = run(config, figure6_image(), transfers);
  REQUIRE(result.ending == Ending::kHalted);
  REQUIRE(result.status == 42);

  const auto last = [&](Kind kind, Side side) {
    const auto found =
        std::find_if(transfers.rbegin(), transfers.rend(), [&](const Transfer& each) {
          return each.message.kind == kind && each.message.place.side == side;
        });
    REQUIRE(found != transfers.rend());
    return found->message;
  };
  const Context n = last(kMsgSuspend, kSideHead).place;
  const Process beta = last(kMsgCreate, kSideHead).who;
  const Process gamma = last(kMsgCreate, kSideTail).who;
  // The sink has given each process an LPE of its own.
  const std::map<int, std::string> names{{0, "A"}, {beta.node, "B"}, {gamma.node, "C"}};
  REQUIRE(names.size() == 3);

  std::string text;
  for (const Transfer& each : transfers) {
    if (each.element != Transfer::Element::kLpe || !(each.message.place == n)) continue;
    const bool sent = each.direction == Transfer::Direction::kLeaves;
    const std::string kind = std::string(kKindNames[each.message.kind]).substr(3);
    text += fmt::format("{}{}{} ", names.at(each.node), sent ? ">" : "<", kind);
  }
  return text;
}

bool matches(const std::string& text, const char* pattern) {
  return std::regex_match(text, std::regex(pattern));
}

constexpr const char* kCreation = "A>Suspend (B<Create A<Release |A<Release B<Create )";

TEST_CASE("creation and coercion by polling follow figure 6") {
  const std::string text = scenario(WaitPolicy::kPoll);
  CAPTURE(text);
  const std::string coercion =
      "(C>Rsvp B<Coax ){2,}(C>Rsvp )?B>Sting (B<Coax )?(C>Rsvp )?C<HeadOf ";
  CHECK(matches(text, (kCreation + coercion).c_str()));
}

TEST_CASE("with an early-completion queue, one coax coerces") {
  const std::string text = scenario(WaitPolicy::kQueue);
  CAPTURE(text);
  CHECK(matches(text, (std::string(kCreation) + "C>Await B<Coax B>Sting C<HeadOf ").c_str()));
}

TEST_CASE("early probes of reused cells wait for the sting, and racing stings have one winner") {
  RunConfig config;
  config.nodes = GENERATE(1, 4);
  config.wait = GENERATE(WaitPolicy::kQueue, WaitPolicy::kPoll);
  config.placement = GENERATE(Placement::kLocal, Placement::kSink);
  config.stall_percent = GENERATE(0, 50);
  config.heap = 256 / config.nodes + 32;
  config.processes = 64;
  config.max_cycles = 1'000'000;
  config.assertions = true;
  CAPTURE(config.nodes, config.wait, config.placement, config.stall_percent);
  std::vector<Transfer> transfers;
  const RunResult result = run(config, crowd_image(), transfers);
  CAPTURE(result.detail);
  REQUIRE(result.ending == Ending::kHalted);
  CHECK(result.status == 0);
  CHECK(result.stats.collections >= 2);
  // The race did happen: several probes were waiting for one field at once.
  CHECK(std::any_of(transfers.begin(), transfers.end(), [&](const Transfer& each) {
    return each.message.kind == (config.wait == WaitPolicy::kQueue ? kMsgRelay : kMsgRsvp);
  }));
}

}  // namespace
}  // namespace limp
