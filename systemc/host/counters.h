// Turns the supervisor's phase and the elements' events into a run's statistics.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sw/engine/engine.h"
#include "systemc/host/speculation_ledger.h"
#include "systemc/host/tallies.h"
#include "systemc/watcher.h"

namespace limp {

class Counters {
 public:
  // `cycle` is the machine's: the number of the cycle that is being clocked.
  Counters(const RunConfig& config, const std::uint64_t& cycle, Watcher* watcher);

  // Every edge is counted in these.
  LpeTally& lpe(int node) { return lpes_[node]; }
  LseTally& lse(int node) { return lses_[node]; }

  // If so, it must also be shown each cycle's events: the LPEs' and then the LSEs', by node.
  [[nodiscard]] bool follows_events() const { return watcher_ != nullptr || ledger_; }
  void follow(int node, const pkg::LpeEvents& events) {
    if (ledger_ && events.executed) ledger_->executed(node, events);
    if (watcher_ != nullptr) watcher_->clocked(cycle_, node, events);
  }
  void follow(const pkg::LseEvents& events) {
    if (ledger_ && events.allocated) ledger_->allocated(events.fresh_cell);
  }

  void follow(const pkg::Control& control) {
    const Marking thorough = control.phase == pkg::kPhaseMark ? Marking::kThorough : Marking::kNone;
    const Marking marking = control.concurrent ? Marking::kConcurrent : thorough;
    if (marking != marking_) change_marking(marking);
    if (control.phase != phase_) enter_phase(control.phase);
  }

  [[nodiscard]] Reading reading() const { return {cycle_, stats_.collections}; }
  void evaluation_begins();
  RunStats finish();

 private:
  void change_marking(Marking marking);
  void enter_phase(pkg::Phase phase);
  void end_marking();
  void end_waits();
  void end_pause();
  void take_census();

  const std::uint64_t& cycle_;
  Watcher* watcher_;
  RunStats stats_;  // the figures that belong to no one node
  std::vector<LpeTally> lpes_;
  std::vector<LseTally> lses_;
  std::optional<SpeculationLedger> ledger_;
  std::optional<std::uint64_t> evaluating_since_;
  std::optional<std::uint64_t> paused_since_;
  std::uint64_t marking_since_ = 0;
  pkg::Phase phase_ = pkg::kPhaseRun;
  Marking marking_ = Marking::kNone;
};

}  // namespace limp
