// A chain of work in which each part needs the one before: its length, and whose cycles those are.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "sw/observe/profile/attribution.h"

namespace limp::profile {

// It is cheap to copy, and its size does not grow with its length.
class Path {
 public:
  using Shares = std::vector<std::pair<Owner, std::uint64_t>>;

  [[nodiscard]] std::uint64_t length() const { return length_; }

  [[nodiscard]] Shares shares() const {
    Shares all = earlier_ ? *earlier_ : Shares{};
    std::uint64_t latest = length_;
    for (const auto& [function, cycles] : all) latest -= cycles;
    for (auto& [function, cycles] : all) {
      if (function == latest_function_) cycles += std::exchange(latest, 0);
    }
    if (latest != 0) all.emplace_back(latest_function_, latest);
    return all;
  }

  void extend(Owner function, std::uint64_t cycles) {
    if (function != latest_function_) earlier_ = std::make_shared<const Shares>(shares());
    latest_function_ = function;
    length_ += cycles;
  }

  void wait_for(const Path& other) {
    if (other.length_ > length_) *this = other;
  }

 private:
  std::shared_ptr<const Shares> earlier_;  // the rest of the length is the latest function's
  std::uint64_t length_ = 0;
  Owner latest_function_ = 0;
};

}  // namespace limp::profile
