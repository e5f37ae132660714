// Says what each LPE is doing in each cycle, by watching alone.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "sw/observe/profile/field_map.h"
#include "systemc/rtl_engine.h"

namespace limp::profile {

enum Activity {
  kNeededWork,
  kSpeculation,      // work on finite demand
  kAwaitingValue,    // every probe that is out has found a field with no value
  kAwaitingNetwork,  // some probe, or its answer, is on its way
  kIdle,
  kCollecting,
  kActivityCount
};

// The cycles from `begin` up to `end`.
struct Spell {
  int node;
  Activity activity;
  std::uint64_t begin;
  std::uint64_t end;
};

class ActivityTracker {
 public:
  // It reports each cycle of each LPE once, but those without work only when that spell ends.
  ActivityTracker(int nodes, std::function<void(const Spell&)> report)
      : lpes_(nodes), report_(std::move(report)) {}

  // These must hear of every transfer, and of all that a Watcher does.
  void observe(const Transfer& transfer);
  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events);
  void phase_begins(std::uint64_t cycle, pkg::Phase phase);
  void marking_changes(std::uint64_t cycle, Marking marking);
  void report_until(std::uint64_t cycle);

 private:
  struct Lpe {
    std::uint64_t reported = 0;  // cycles
    int waits = 0;
    int waits_for_values = 0;  // among those
    bool speculates = false;
  };

  struct Field {
    bool has_value = false;
  };

  void fill(std::uint64_t cycle, const pkg::Address& cell, pkg::Side side);
  void report_vacancy(int node, std::uint64_t until);

  std::vector<Lpe> lpes_;
  std::function<void(const Spell&)> report_;
  FieldMap<Field> fields_;
  // A field with no value, and the node and index of a process that waits for it.
  std::set<std::pair<FieldId, std::pair<int, unsigned>>> waiters_;
  bool collecting_ = false;
};

}  // namespace limp::profile
