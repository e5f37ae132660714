// Prints, in Markdown, the cycles that each transaction takes at each size of machine. They are
// read off the links, and a cost that varies is given as its mean and its range.
#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include "sw/engine/string_device.h"
#include "systemc/rtl_engine.h"
#include "testbench/sw/experiment/costs_firmware.h"

namespace limp {

Image costs_image();

namespace {

using Cycles = std::vector<std::uint64_t>;
using Column = std::vector<std::pair<std::string, std::string>>;  // each row's name and figure
using Element = Transfer::Element;
using Direction = Transfer::Direction;

// When one burst's messages passed each end of the network.
class Burst {
 public:
  void add(const Transfer& transfer) {
    cycles_[{transfer.element, transfer.direction}].push_back(transfer.cycle);
  }

  [[nodiscard]] const Cycles& at(Element element, Direction direction, std::size_t count) const {
    const Cycles& cycles = cycles_.at({element, direction});
    if (cycles.size() != count) throw std::runtime_error("a burst has the wrong messages");
    return cycles;
  }

 private:
  std::map<std::pair<Element, Direction>, Cycles> cycles_;
};

void run(int stages, AllocationPolicy allocation, char processes, TransferObserver observer) {
  RunConfig config;
  config.nodes = 1 << stages;
  config.allocation = allocation;
  config.max_cycles = 100'000;
  RtlOptions options;
  options.observer = std::move(observer);
  StringDevice device(std::string(1, processes));
  if (run_rtl(config, costs_image(), device, options).ending != Ending::kHalted) {
    throw std::runtime_error("the firmware did not halt");
  }
}

// By the value that each burst's messages carry.
std::map<int, Burst> run_bursts(int stages, AllocationPolicy allocation) {
  std::map<int, Burst> bursts;
  run(stages, allocation, 0, [&bursts](const Transfer& transfer) {
    const pkg::Message& message = transfer.message;
    const pkg::Citation value = message.a.tag == pkg::kTagUnset ? message.b : message.a;
    if (message.kind == pkg::kMsgAwait || message.kind == pkg::kMsgHeadOf) {
      bursts[costs::kProbedValue].add(transfer);
    } else if (message.kind == pkg::kMsgSting && value.payload != costs::kProbedValue) {
      bursts[static_cast<int>(value.payload)].add(transfer);
    }
  });
  return bursts;
}

// From each of `from` to the one that is `lag` further on in `to`.
std::string delay(const Cycles& from, const Cycles& to, std::size_t lag = 0) {
  Cycles delays;
  for (std::size_t at = 0; at + lag < to.size(); ++at) delays.push_back(to[at + lag] - from[at]);
  const auto [least, most] = std::minmax_element(delays.begin(), delays.end());
  if (*least == *most) return std::to_string(*least);
  const double sum = std::accumulate(delays.begin(), delays.end(), 0.0);
  return fmt::format("{:.2f} ({}-{})", sum / static_cast<double>(delays.size()), *least, *most);
}

std::string interval(const Cycles& cycles) { return delay(cycles, cycles, 1); }

std::string cost_of_new(const std::map<int, Burst>& bursts) {
  return interval(
      bursts.at(costs::kConsedValue).at(Element::kLpe, Direction::kLeaves, costs::kConses));
}

Column transactions(int stages) {
  const std::map<int, Burst> bursts = run_bursts(stages, AllocationPolicy::kSink);
  const Burst& stings = bursts.at(costs::kStungValue);
  const Cycles& sent = stings.at(Element::kLpe, Direction::kLeaves, costs::kStings);
  const Cycles& taken = stings.at(Element::kLse, Direction::kEnters, costs::kStings);
  const Burst& probes = bursts.at(costs::kProbedValue);
  const Cycles& asked = probes.at(Element::kLpe, Direction::kLeaves, costs::kProbes);
  const Cycles& answered = probes.at(Element::kLpe, Direction::kEnters, costs::kProbes);
  return {{"Θ", std::to_string(stages)},
          {"STING: at the LPE", interval(sent)},
          {"STING: in the network", delay(sent, taken)},
          {"STING: at the LSE", interval(taken)},
          {"RSVP: out and back", delay(asked, answered)},
          {"RSVP: to the process", interval(asked)},
          {"NEW: `sink`", cost_of_new(bursts)},
          {"NEW: `paired`", cost_of_new(run_bursts(stages, AllocationPolicy::kPaired))},
          {"NEW: `request`", cost_of_new(run_bursts(stages, AllocationPolicy::kRequest))}};
}

// The mean over the middle third of the probes, when all of the processes are under way.
Column interleaving(int stages) {
  Column column = {{"Θ", std::to_string(stages)}};
  for (const char processes : {1, 2, 3, 4, 5, 6, 8, 16}) {
    Cycles asked;
    run(stages, AllocationPolicy::kSink, processes, [&asked](const Transfer& transfer) {
      const pkg::Message& message = transfer.message;
      if (message.kind == pkg::kMsgAwait && message.place.zone == pkg::kZoneMutable &&
          transfer.element == Element::kLpe) {
        asked.push_back(transfer.cycle);
      }
    });
    const int third = processes * costs::kProbesOfEach / 3;
    const auto cycles = static_cast<double>(asked.at(2 * third) - asked.at(third));
    column.emplace_back(fmt::format("{} at once", int{processes}),
                        fmt::format("{:.1f}", cycles / third));
  }
  return column;
}

void print_table(const char* title, Column (*measure)(int), int most_nodes) {
  std::vector<std::string> lines = {fmt::format("| {} by nodes |", title), "|---|"};
  for (const int stages : {0, 1, 2, 4, 6, 8}) {
    if (1 << stages > most_nodes) break;
    lines[0] += fmt::format(" {} |", 1 << stages);
    lines[1] += "---:|";
    std::size_t line = 2;
    for (const auto& [name, figure] : measure(stages)) {
      if (line == lines.size()) lines.push_back(fmt::format("| {} |", name));
      lines[line++] += fmt::format(" {} |", figure);
    }
  }
  for (const std::string& line : lines) fmt::print("{}\n", line);
}

}  // namespace
}  // namespace limp

int main(int argc, char** argv) {
  const std::string which = argc == 2 || argc == 3 ? argv[1] : "";
  const int most_nodes = argc == 3 ? std::atoi(argv[2]) : 256;
  if (which == "transactions") {
    limp::print_table("cycles", limp::transactions, most_nodes);
  } else if (which == "interleaving") {
    limp::print_table("cycles a probe", limp::interleaving, most_nodes);
  } else {
    fmt::print(stderr, "Usage: costs transactions|interleaving [MOST_NODES]\n");
    return 2;
  }
}
