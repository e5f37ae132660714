// The benchmark programs, their answers, and what other machines take to run them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace limp::bench {

inline constexpr std::array<const char*, 2> kPeers = {"Reduceron", "Heron"};

// The group of the programs that a user names.
inline constexpr const char* kUsersGroup = "files";

struct Benchmark {
  std::string name;
  std::string group;
  std::string file;  // whose suffix gives the language
  std::string source;
  std::optional<std::string> answer;  // all that it prints
  std::array<std::optional<std::uint64_t>, kPeers.size()> peer_cycles;
};

// Group by group.
const std::vector<Benchmark>& suite();

}  // namespace limp::bench
