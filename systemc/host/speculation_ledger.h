// Tells speculative work that was used from work that was wasted, by watching the LPEs' events.
//
// Microwords run on finite demand are booked to the context of their process. Whoever first reads
// that field takes them over, and they count as used once they reach a process that is Needed.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "limp_pkg.h"

namespace limp {

class SpeculationLedger {
 public:
  explicit SpeculationLedger(int nodes) : running_(nodes) {}

  [[nodiscard]] std::uint64_t used() const { return used_; }

  void executed(int node, const pkg::LpeEvents& events) {
    if (!events.speculative && booked_.empty()) return;
    Process& process = running_[node];
    const Key place = key_of(events.place);
    if (place != process.place) {
      if (process.probe.valid) parked_probes_[process.place] = process.probe;
      process = {place, extract(parked_probes_, place)};
    }
    // A probe has its value by the time that its process runs another word.
    std::uint64_t words = events.speculative ? 1 : 0;
    if (process.probe.valid) words += take_over(process.probe.place);
    if (process.probe.both) words += take_over(process.probe.place ^ 1U);
    process.probe = {events.probed, events.probed_both, key_of(events.probed_place)};
    if (events.speculative) {
      Work& work = booked_[place];
      work.words += words;
      work.converged = events.converged;
    } else {
      used_ += words + extract(booked_, place).words;
    }
  }

  // What is still booked to a cell when it is reused was wasted.
  void allocated(const pkg::Address& cell) {
    for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
      const Key place = key_of({pkg::kZoneData, side, cell});
      extract(booked_, place);
      extract(parked_probes_, place);
    }
  }

 private:
  using Key = std::uint64_t;

  struct Work {
    std::uint64_t words = 0;
    bool converged = false;
  };

  struct Probe {
    bool valid = false;
    bool both = false;
    Key place = 0;
  };

  struct Process {
    Key place = 0;
    Probe probe;
  };

  static Key key_of(const pkg::Context& place) {
    return (Key{place.address.node} << pkg::kOffsetBits | place.address.offset) << 1 | place.side;
  }

  template <typename Value>
  static Value extract(std::unordered_map<Key, Value>& from, Key key) {
    if (from.empty()) return {};
    const auto entry = from.extract(key);
    return entry ? entry.mapped() : Value{};
  }

  // A peek at a suspension that is still running gets nothing from it.
  std::uint64_t take_over(Key place) {
    const auto found = booked_.find(place);
    return found != booked_.end() && found->second.converged ? extract(booked_, place).words : 0;
  }

  std::vector<Process> running_;  // the last on each LPE
  std::unordered_map<Key, Work> booked_;
  std::unordered_map<Key, Probe> parked_probes_;
  std::uint64_t used_ = 0;
};

}  // namespace limp
