// Charges each cycle to a Daisy definition and a microword, by watching alone.
#pragma once

#include <cstdint>
#include <vector>

#include "sw/microcode/image.h"
#include "sw/observe/profile/attribution.h"
#include "sw/observe/profile/profile.h"
#include "systemc/rtl_engine.h"
#include "systemc/watcher.h"

namespace limp::profile {

class Profiler final : private Watcher {
 public:
  Profiler(const Image& image, int nodes, std::size_t compiled_words = 0);

  // Give these to one run_rtl of the same image and nodes.
  RtlOptions rtl_options();
  [[nodiscard]] Profile profile() const;

 private:
  struct Lpe {
    std::uint64_t accounted = 0;  // cycles
    int waits = 0;
    // Of the last word that completed
    unsigned pc = 0;
    Owner function = 0;
  };

  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t cycle, pkg::Phase phase) override;
  void evaluation_begins() override { attribution_.evaluation_begins(); }
  void run_ends(std::uint64_t cycles) override;

  void account_vacancy(Lpe& lpe, std::uint64_t until);

  std::vector<SourcePosition> origins_;
  std::vector<Tally> words_;
  std::vector<Tally> functions_;  // by Owner
  std::vector<Lpe> lpes_;
  Attribution attribution_;
  Profile vacancies_;
  bool collecting_ = false;
};

}  // namespace limp::profile
