#include "systemc/host/counters.h"

#include <algorithm>
#include <utility>

namespace limp {
namespace {

template <typename Tally>
std::uint64_t take_marks(std::vector<Tally>& tallies) {
  std::uint64_t marked = 0;
  for (Tally& tally : tallies) marked += std::exchange(tally.marked, 0);
  return marked;
}

void add_messages(RunStats& stats, const NodeTally& tally) {
  for (int kind = 0; kind < pkg::kKindCount; ++kind) stats.messages[kind] += tally.messages[kind];
}

}  // namespace

Counters::Counters(const RunConfig& config, const std::uint64_t& cycle, Watcher* watcher)
    : cycle_(cycle), watcher_(watcher), lpes_(config.nodes, LpeTally(cycle)), lses_(config.nodes) {
  if (config.trace_speculation) ledger_.emplace(config.nodes);
}

void Counters::evaluation_begins() {
  if (!evaluating_since_) evaluating_since_ = cycle_;
  if (watcher_ != nullptr) watcher_->evaluation_begins();
}

void Counters::change_marking(Marking marking) {
  if (watcher_ != nullptr) watcher_->marking_changes(cycle_, marking);
  end_marking();
  marking_ = marking;
  marking_since_ = cycle_;
  if (marking == Marking::kNone) return;
  ++stats_.collections;
  take_census();
  if (marking == Marking::kThorough) end_waits();
}

void Counters::enter_phase(pkg::Phase phase) {
  if (watcher_ != nullptr) watcher_->phase_begins(cycle_, phase);
  phase_ = phase;
  if (phase == pkg::kPhaseRun) {
    end_pause();
  } else if (!paused_since_) {
    paused_since_ = cycle_;
  }
}

RunStats Counters::finish() {
  if (watcher_ != nullptr) watcher_->run_ends(cycle_);
  end_marking();
  end_pause();
  end_waits();
  take_census();
  RunStats stats = stats_;
  stats.cycles = cycle_;
  stats.eval_cycles = cycle_ - evaluating_since_.value_or(cycle_);
  for (const LpeTally& tally : lpes_) {
    LpeStats& lpe = stats.lpe.emplace_back(tally.stats);
    lpe.idle_cycles = cycle_ - lpe.busy_cycles - lpe.waiting_cycles;
    stats.longest_pause = std::max(stats.longest_pause, tally.longest_wait_for_storage);
    stats.coaxes += tally.direct_coaxes;
    stats.coercions += tally.coercions;
    stats.speculative_microwords += tally.speculative_microwords;
    add_messages(stats, tally);
  }
  for (const LseTally& tally : lses_) {
    stats.lse.push_back(tally.stats);
    stats.stings_inhibited += tally.stings_inhibited;
    add_messages(stats, tally);
  }
  stats.coaxes += stats.messages[pkg::kMsgCoax];
  if (ledger_) stats.speculative_microwords_used = ledger_->used();
  return stats;
}

void Counters::end_marking() {
  if (marking_ != Marking::kNone) stats_.marking_cycles += cycle_ - marking_since_;
}

void Counters::end_waits() {
  for (LpeTally& tally : lpes_) {
    tally.settle_waits();
    tally.waits = 0;
  }
}

void Counters::end_pause() {
  if (!paused_since_) return;
  const std::uint64_t pause = cycle_ - *paused_since_;
  stats_.collection_cycles += pause;
  stats_.longest_pause = std::max(stats_.longest_pause, pause);
  paused_since_.reset();
}

// A collection's marks are summed when the next begins, since its last events may come late.
void Counters::take_census() {
  stats_.peak_live_processes = std::max(stats_.peak_live_processes, take_marks(lpes_));
  stats_.peak_live_cells = std::max(stats_.peak_live_cells, take_marks(lses_));
}

}  // namespace limp
