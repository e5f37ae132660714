// Speculative work that has yet to prove needed, and what other such work it rests on.
#pragma once

#include <cstdint>
#include <set>
#include <unordered_map>
#include <unordered_set>

namespace limp::profile {

// Numbers a process for good, where its context is reused. No process has 0.
using Serial = std::uint64_t;

class UnclaimedWork {
 public:
  void add(Serial process, std::uint64_t cycles) { accounts_[process].cycles += cycles; }
  [[nodiscard]] bool has(Serial process) const { return accounts_.count(process) != 0; }
  void note_use(Serial user, Serial used);

  // Removes the work of a process and all that it has used, and returns the cycles.
  std::uint64_t claim(Serial process);

  // No other process can be used from now on, so each one's work passes to one of these that used
  // it, or is dropped as wasted.
  void keep_only(const std::unordered_set<Serial>& kept);

 private:
  struct Account {
    std::uint64_t cycles = 0;
    std::set<Serial> used;
  };

  Account take(Serial process, const std::unordered_set<Serial>& spared);

  std::unordered_map<Serial, Account> accounts_;
};

}  // namespace limp::profile
