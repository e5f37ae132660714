#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstring>
#include <utility>
#include <vector>

#include "sw/observe/profile/profile.h"

namespace limp::profile {
namespace {

constexpr std::size_t kMostRows = 40;

double percent(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole);
}

// StallNewCell is "new-cell".
std::string name_of(int stall) {
  if (stall == pkg::kStallNone) return "words";
  std::string name;
  for (const char letter : std::string(pkg::kStallNames[stall] + std::strlen("Stall"))) {
    if (!name.empty() && std::isupper(letter) != 0) name += '-';
    name += static_cast<char>(std::tolower(letter));
  }
  return name;
}

std::string summary(const Profile& profile, const Tally& busy) {
  const std::uint64_t total = sum_of(busy) + profile.waiting + profile.idle + profile.collecting;
  std::string text =
      fmt::format("Profile: {} cycles on {} {}\n\n{:>12} {:>6}\n", profile.cycles, profile.nodes,
                  profile.nodes == 1 ? "node" : "nodes", "LPE cycles", "share");
  const auto row = [&](std::uint64_t cycles, const std::string& name) {
    text += fmt::format("{:>12} {:>5.1f}%  {}\n", cycles, percent(cycles, total), name);
  };
  row(busy[pkg::kStallNone], "busy, completing words");
  for (int stall = pkg::kStallNone + 1; stall < pkg::kStallCount; ++stall) {
    if (busy.at(stall) != 0) row(busy.at(stall), "busy, stalled: " + name_of(stall));
  }
  row(profile.waiting, "waiting for an LSE");
  row(profile.idle, "idle");
  row(profile.collecting, "collection");
  row(total, "total");
  return text;
}

using Row = std::pair<std::string, Tally>;

// Largest first, and then the rest as one.
std::vector<Row> ranked(const std::map<std::string, Tally>& tallies) {
  std::vector<Row> rows(tallies.begin(), tallies.end());
  std::stable_sort(rows.begin(), rows.end(), [](const Row& left, const Row& right) {
    return sum_of(left.second) > sum_of(right.second);
  });
  if (rows.size() <= kMostRows + 1) return rows;
  Row rest = {fmt::format("({} more)", rows.size() - kMostRows), {}};
  for (; rows.size() > kMostRows; rows.pop_back()) add_to(rest.second, rows.back().second);
  rows.push_back(rest);
  return rows;
}

// It has a column for each cause of stall that the run met.
std::string table(const char* title, const std::map<std::string, Tally>& tallies,
                  const Tally& busy) {
  const auto columns = [&](const auto& entry_for) {
    std::string text;
    for (int stall = 0; stall < pkg::kStallCount; ++stall) {
      if (busy.at(stall) == 0) continue;
      const auto width = std::max(name_of(stall).size(), std::to_string(busy.at(stall)).size());
      text += fmt::format(" {:>{}}", entry_for(stall), width);
    }
    return text;
  };
  std::string text =
      fmt::format("\n{:>12} {:>6} {}  {}\n", "busy cycles", "share", columns(name_of), title);
  for (const Row& row : ranked(tallies)) {
    const std::uint64_t cycles = sum_of(row.second);
    text += fmt::format("{:>12} {:>5.1f}% {}  {}\n", cycles, percent(cycles, sum_of(busy)),
                        columns([&](int stall) { return row.second.at(stall); }), row.first);
  }
  return text;
}

}  // namespace

std::string report(const Profile& profile) {
  Tally busy{};
  for (const auto& [name, tally] : profile.by_function) add_to(busy, tally);
  return summary(profile, busy) + table("Daisy function", profile.by_function, busy) +
         table(profile.is_compiled ? "source or firmware line" : "firmware line", profile.by_line,
               busy);
}

}  // namespace limp::profile
