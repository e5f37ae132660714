// Finds the work that a run's result needed, and its critical path, by watching alone.
//
// Each process keeps the longest path that leads to its latest word. It leaves a copy in any field
// that it fills, with a suspension or a value. Whoever starts in that field or reads it goes on
// from the longer of that path and its own. If P suspends S, and later probes it:
//
//   P   |-- 10 --|-- 5 --| . . . . . . |-- 3 --|      work 38, path 33
//   S            |-------- 20 ---------|
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "sw/observe/profile/attribution.h"
#include "sw/observe/profile/field_map.h"
#include "sw/observe/profile/path.h"
#include "sw/observe/profile/unclaimed_work.h"

namespace limp::profile {

class Dataflow {
 public:
  // Takes each word of the evaluation, whom it worked for, and its cycles with their stalls.
  void follow_word(const pkg::LpeEvents& events, Owner function, std::uint64_t cycles);
  // Call this at each collection, to hold memory in step with the machine's.
  void forget_the_dead();

  [[nodiscard]] std::uint64_t work() const { return needed_ + used_; }
  [[nodiscard]] std::uint64_t used_speculation() const { return used_; }
  [[nodiscard]] std::uint64_t wasted_speculation() const { return speculative_ - used_; }
  [[nodiscard]] const Path& critical_path() const { return critical_path_; }

 private:
  struct Origin {
    Path path;
    Serial process = 0;
  };

  struct Process {
    Origin origin;                // of whatever it makes next
    std::vector<FieldId> probed;  // by its last word
  };

  void read(Process& process, FieldId field);

  std::unordered_map<ProcessId, Process> processes_;
  FieldMap<Origin> fields_;
  UnclaimedWork unclaimed_;
  Path critical_path_;
  Serial serials_ = 0;
  std::uint64_t needed_ = 0;
  std::uint64_t speculative_ = 0;
  std::uint64_t used_ = 0;
};

}  // namespace limp::profile
