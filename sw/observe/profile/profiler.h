// Charges each cycle to a Daisy definition and a microword, by watching alone.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "sw/microcode/image.h"
#include "sw/observe/profile/activity.h"
#include "sw/observe/profile/attribution.h"
#include "sw/observe/profile/dataflow.h"
#include "sw/observe/profile/profile.h"
#include "systemc/rtl_engine.h"
#include "systemc/watcher.h"

namespace limp::profile {

class Profiler final : private Watcher {
 public:
  Profiler(const Image& image, int nodes, std::size_t compiled_words = 0);
  Profiler(const Profiler&) = delete;
  Profiler& operator=(const Profiler&) = delete;

  // Give these to one run_rtl of the same image and nodes.
  RtlOptions rtl_options();
  [[nodiscard]] Profile profile() const;

 private:
  struct Lpe {
    std::uint64_t cycles = 0;  // that it has been busy since its last word
    // Of the last word that completed
    unsigned pc = 0;
    Owner function = 0;
  };

  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t cycle, pkg::Phase phase) override;
  void marking_changes(std::uint64_t cycle, Marking marking) override;
  void evaluation_begins() override;
  void run_ends(std::uint64_t cycles) override;

  void count(const Spell& spell);

  std::vector<SourcePosition> origins_;
  std::vector<Tally> words_;
  std::vector<Tally> functions_;  // by Owner
  std::vector<Lpe> lpes_;
  Attribution attribution_;
  ActivityTracker tracker_;
  Dataflow dataflow_;
  std::array<std::uint64_t, kActivityCount> activities_{};
  std::uint64_t cycles_ = 0;
  std::optional<std::uint64_t> evaluating_since_;
  bool is_compiled_;
};

}  // namespace limp::profile
