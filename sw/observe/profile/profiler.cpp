#include "sw/observe/profile/profiler.h"

#include <fmt/core.h>

namespace limp::profile {

Profiler::Profiler(const Image& image, int nodes, std::size_t compiled_words)
    : origins_(image.origins),
      words_(std::size_t{1} << pkg::kPcBits),
      lpes_(nodes),
      attribution_(image, compiled_words) {
  vacancies_.is_compiled = compiled_words != 0;
  origins_.resize(words_.size());
}

RtlOptions Profiler::rtl_options() {
  RtlOptions options;
  options.watcher = this;
  options.observer = [this](const Transfer& transfer) { attribution_.observe(transfer); };
  return options;
}

Profile Profiler::profile() const {
  Profile profile = vacancies_;
  profile.nodes = static_cast<int>(lpes_.size());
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
  Lpe& lpe = lpes_[node];
  account_vacancy(lpe, cycle);
  lpe.waits += (events.blocked ? 1 : 0) - (events.answered ? 1 : 0);
  if (!events.busy) return;
  lpe.accounted = cycle + 1;
  if (events.executed) {
    lpe.pc = events.pc;
    lpe.function = attribution_.follow_word(events);
  }
  // These two stalls are the doing of the word before, and the others of the word that waits.
  const bool follows = events.stall == pkg::kStallJump || events.stall == pkg::kStallProbe;
  ++words_[follows ? lpe.pc : events.pc].at(events.stall);
  const Owner function = attribution_.unless_reading(lpe.function);
  if (function >= functions_.size()) functions_.resize(function + 1);
  ++functions_[function].at(events.stall);
}

void Profiler::phase_begins(std::uint64_t cycle, pkg::Phase phase) {
  for (Lpe& lpe : lpes_) {
    account_vacancy(lpe, cycle);
    if (phase == pkg::kPhaseMark) lpe.waits = 0;
  }
  collecting_ = phase != pkg::kPhaseRun;
}

void Profiler::run_ends(std::uint64_t cycles) {
  for (Lpe& lpe : lpes_) account_vacancy(lpe, cycles);
  vacancies_.cycles = cycles;
}

// The cycles before `until` in which the PMU held no process.
void Profiler::account_vacancy(Lpe& lpe, std::uint64_t until) {
  if (until <= lpe.accounted) return;
  std::uint64_t& outside_pauses = lpe.waits > 0 ? vacancies_.waiting : vacancies_.idle;
  (collecting_ ? vacancies_.collecting : outside_pauses) += until - lpe.accounted;
  lpe.accounted = until;
}

}  // namespace limp::profile
