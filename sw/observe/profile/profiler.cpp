#include "sw/observe/profile/profiler.h"

#include <fmt/core.h>

namespace limp::profile {

Profiler::Profiler(const Image& image, int nodes, std::size_t compiled_words)
    : origins_(image.origins),
      words_(std::size_t{1} << pkg::kPcBits),
      lpes_(nodes),
      attribution_(image, compiled_words),
      tracker_(nodes, [this](const Spell& spell) { count(spell); }),
      is_compiled_(compiled_words != 0) {
  origins_.resize(words_.size());
}

RtlOptions Profiler::rtl_options() {
  RtlOptions options;
  options.watcher = this;
  options.observer = [this](const Transfer& transfer) {
    attribution_.observe(transfer);
    tracker_.observe(transfer);
  };
  return options;
}

Profile Profiler::profile() const {
  Profile profile;
  profile.nodes = static_cast<int>(lpes_.size());
  profile.is_compiled = is_compiled_;
  profile.cycles = cycles_;
  profile.used_speculation = dataflow_.used_speculation();
  profile.wasted_speculation = dataflow_.wasted_speculation();
  profile.awaiting_value = activities_[kAwaitingValue];
  profile.awaiting_network = activities_[kAwaitingNetwork];
  profile.idle = activities_[kIdle];
  profile.collecting = activities_[kCollecting];
  profile.eval_cycles = cycles_ - evaluating_since_.value_or(cycles_);
  profile.reading = (cycles_ - profile.eval_cycles) * lpes_.size();
  profile.needed_work = activities_[kNeededWork] + activities_[kSpeculation] -
                        profile.used_speculation - profile.wasted_speculation;
  profile.work = dataflow_.work();
  profile.critical_path = dataflow_.critical_path().length();
  for (const auto& [function, cycles] : dataflow_.critical_path().shares()) {
    profile.path_by_function[attribution_.name_of(function)] += cycles;
  }
  for (Owner function = 0; function < functions_.size(); ++function) {
    const Tally& tally = functions_[function];
    if (sum_of(tally) != 0) add_to(profile.by_function[attribution_.name_of(function)], tally);
  }
  for (std::size_t pc = 0; pc < words_.size(); ++pc) {
    if (sum_of(words_[pc]) == 0) continue;
    const SourcePosition& origin = origins_[pc];
    add_to(profile.by_line[fmt::format("{}:{} {}", origin.file, origin.line, origin.function)],
           words_[pc]);
  }
  return profile;
}

void Profiler::clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  cycles_ = cycle + 1;
  tracker_.clocked(cycle, node, events);
  if (!events.busy) return;
  Lpe& lpe = lpes_[node];
  ++lpe.cycles;
  if (events.executed) {
    lpe.pc = events.pc;
    lpe.function = attribution_.follow_word(events);
    if (evaluating_since_) dataflow_.follow_word(events, lpe.function, lpe.cycles);
    lpe.cycles = 0;
  }
  // These two stalls are the doing of the word before, and the others of the word that waits.
  const bool follows = events.stall == pkg::kStallJump || events.stall == pkg::kStallProbe;
  ++words_[follows ? lpe.pc : events.pc].at(events.stall);
  const Owner function = attribution_.unless_reading(lpe.function);
  if (function >= functions_.size()) functions_.resize(function + 1);
  ++functions_[function].at(events.stall);
}

void Profiler::phase_begins(std::uint64_t cycle, pkg::Phase phase) {
  tracker_.phase_begins(cycle, phase);
}

void Profiler::marking_changes(std::uint64_t cycle, Marking marking) {
  tracker_.marking_changes(cycle, marking);
  if (marking != Marking::kNone) dataflow_.forget_the_dead();
}

void Profiler::evaluation_begins() {
  attribution_.evaluation_begins();
  if (evaluating_since_) return;
  tracker_.report_until(cycles_);
  for (Lpe& lpe : lpes_) lpe.cycles = 0;
  evaluating_since_ = cycles_;
}

void Profiler::run_ends(std::uint64_t cycles) {
  tracker_.report_until(cycles);
  cycles_ = cycles;
}

void Profiler::count(const Spell& spell) {
  if (evaluating_since_) activities_.at(spell.activity) += spell.end - spell.begin;
}

}  // namespace limp::profile
