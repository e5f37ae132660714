// What a host gives the machine during reset, whichever top level it drives.
#pragma once

#include <vector>

#include "sw/engine/engine.h"
#include "sw/microcode/image.h"

namespace limp {

// After the last of the loads.
constexpr int kResetCycles = 2;

inline pkg::Allocation setting_of(AllocationPolicy allocation) {
  if (allocation == AllocationPolicy::kRequest) return pkg::kAllocateByRequest;
  return allocation == AllocationPolicy::kPaired ? pkg::kAllocateByPairs : pkg::kAllocateBySink;
}

inline pkg::Config settings_of(const RunConfig& config, const Device& device) {
  pkg::Config settings;
  settings.cells = config.heap;
  settings.processes = config.processes;
  settings.first_processes = records_of_first_lpe(config);
  settings.poll = config.wait == WaitPolicy::kPoll;
  settings.place_sink = config.placement == Placement::kSink;
  settings.forks = config.forks && config.nodes > 1;
  settings.lookahead = config.lookahead && config.nodes > 1;
  settings.sergeant = config.sergeant;
  settings.speculative_cons = config.speculative_cons;
  settings.node_bits = __builtin_ctz(config.nodes);
  settings.ports = (device.ports() + config.nodes - 1) / config.nodes;
  settings.allocation = setting_of(config.allocation);
  settings.interleave = config.interleave;
  settings.reserved = config.reserved_cells;
  return settings;
}

// One for each cycle.
inline std::vector<pkg::Load> loads_of(const Image& image) {
  std::vector<pkg::Load> loads;
  loads.reserve(image.words.size() + image.text.size());
  for (unsigned at = 0; at < image.words.size(); ++at) {
    loads.push_back({true, false, at, image.words[at]});
  }
  for (unsigned at = 0; at < image.text.size(); ++at) {
    const unsigned bits[pkg::Microword::kWords] = {image.text[at]};
    loads.push_back({true, true, at, pkg::Microword::unpack(bits)});
  }
  return loads;
}

}  // namespace limp
