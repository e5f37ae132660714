// What is counted of each LPE and LSE. Each has its own, since threads clock them side by side.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "sw/engine/engine.h"

namespace limp {

struct alignas(64) NodeTally {
  void sent(pkg::Kind kind) { ++messages[kind]; }

  std::uint64_t marked = 0;  // since the last census
  std::array<std::uint64_t, pkg::kKindCount> messages{};
};

struct LpeTally : NodeTally {
  // `machine_cycle` is the number of the cycle that is being clocked.
  explicit LpeTally(const std::uint64_t& machine_cycle) : cycle(&machine_cycle) {}

  [[gnu::always_inline]] void record(const pkg::LpeEvents& events) {
    if (events.blocked || events.answered) {
      settle_waits();
      waits += events.blocked ? 1 : -1;
    }
    if (events.starved) {
      if (*cycle != last_starved + 1) wait_for_storage = 0;
      last_starved = *cycle;
      longest_wait_for_storage = std::max(longest_wait_for_storage, ++wait_for_storage);
    }
    stats.busy_cycles += events.busy;
    stats.microwords += events.executed;
    marked += events.marked;
    direct_coaxes += events.called;
    coercions += events.converged;
    speculative_microwords += events.speculative;
  }

  // An LPE that only waits is not clocked, so its waiting cycles are counted by the stretch.
  void settle_waits() {
    const std::uint64_t now = std::max(*cycle, stats.busy_cycles + not_busy) - stats.busy_cycles;
    if (waits > 0) stats.waiting_cycles += now - not_busy;
    not_busy = now;
  }

  const std::uint64_t* cycle;
  LpeStats stats;
  std::uint64_t direct_coaxes = 0;
  std::uint64_t coercions = 0;
  std::uint64_t speculative_microwords = 0;
  std::uint64_t longest_wait_for_storage = 0;
  std::uint64_t wait_for_storage = 0;  // the latest, which went on until last_starved
  std::uint64_t last_starved = 0;
  int waits = 0;
  std::uint64_t not_busy = 0;  // cycles, at the start of the stretch
};

struct LseTally : NodeTally {
  [[gnu::always_inline]] void record(const pkg::LseEvents& events) {
    stats.allocations += events.allocated;
    stings_inhibited += events.inhibited;
    marked += events.marked;
  }

  LseStats stats;
  std::uint64_t stings_inhibited = 0;
};

}  // namespace limp
