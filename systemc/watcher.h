// Lets the host follow a run word by word. It can change nothing.
#pragma once

#include <cstdint>

#include "limp_pkg.h"

namespace limp {

// Concurrent marking goes on beside the program. Thorough marking stops it, and ends all waits.
enum class Marking { kNone, kConcurrent, kThorough };

class Watcher {
 public:
  virtual ~Watcher() = default;

  // In order of cycle. In a cycle that is left out, the LPE had no events.
  virtual void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) = 0;
  virtual void phase_begins(std::uint64_t cycle, pkg::Phase phase) = 0;
  // Before phase_begins, in a cycle that has both.
  virtual void marking_changes(std::uint64_t /*cycle*/, Marking /*marking*/) {}
  virtual void evaluation_begins() = 0;
  virtual void run_ends(std::uint64_t cycles) = 0;
};

}  // namespace limp
