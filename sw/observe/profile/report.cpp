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

double ratio(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

double percent(std::uint64_t part, std::uint64_t whole) { return 100 * ratio(part, whole); }

std::string heading(const char* unit, const char* title) {
  return fmt::format("\n{:>12} {:>6}  {}\n", unit, "share", title);
}

std::string share_row(std::uint64_t cycles, std::uint64_t total, const std::string& name) {
  return fmt::format("{:>12} {:>5.1f}%  {}\n", cycles, percent(cycles, total), name);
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

std::string activities(const Profile& profile) {
  const std::uint64_t total = profile.cycles * profile.nodes;
  const auto row = [total](std::uint64_t cycles, const char* name) {
    return share_row(cycles, total, name);
  };
  return heading("LPE cycles", "activity") + row(profile.needed_work, "needed work") +
         row(profile.used_speculation, "speculation, used") +
         row(profile.wasted_speculation, "speculation, wasted") +
         row(profile.awaiting_value, "waiting for a value") +
         row(profile.awaiting_network, "waiting for the network") + row(profile.idle, "idle") +
         row(profile.collecting, "collecting") + row(profile.reading, "before evaluation began") +
         row(total, "total");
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

std::string parallelism(const Profile& profile) {
  if (profile.critical_path == 0) return "";
  std::string text = fmt::format(
      "\n{:>12}  cycles of work that the result needed\n"
      "{:>12}  cycles on its critical path\n"
      "{:>12}  cycles of evaluation\n"
      "{:>12.2f}  speed-up within reach: work over critical path\n"
      "{:>12.2f}  speed-up reached: work over evaluation\n",
      profile.work, profile.critical_path, profile.eval_cycles,
      ratio(profile.work, profile.critical_path), ratio(profile.work, profile.eval_cycles));
  if (profile.nodes == 1) {
    text += "One node forks no operands, so more nodes may find a shorter path.\n";
  }
  std::map<std::string, Tally> tallies;
  for (const auto& [name, cycles] : profile.path_by_function) tallies[name] = {cycles};
  text += heading("path cycles", "Daisy function on the critical path");
  for (const auto& [name, tally] : ranked(tallies)) {
    text += share_row(sum_of(tally), profile.critical_path, name);
  }
  return text;
}

Tally busy_cycles(const Profile& profile) {
  Tally busy{};
  for (const auto& [name, tally] : profile.by_function) add_to(busy, tally);
  return busy;
}

}  // namespace

std::string report(const Profile& profile) {
  const Tally busy = busy_cycles(profile);
  return fmt::format("Profile: {} cycles on {} {}\n", profile.cycles, profile.nodes,
                     profile.nodes == 1 ? "node" : "nodes") +
         table("Daisy function", profile.by_function, busy) + parallelism(profile) +
         activities(profile);
}

std::string report_lines(const Profile& profile) {
  return table(profile.is_compiled ? "source or firmware line" : "firmware line", profile.by_line,
               busy_cycles(profile));
}

}  // namespace limp::profile
