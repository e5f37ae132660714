#include "sw/observe/storage/census.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace limp::storage {
namespace {

constexpr std::size_t kMostLines = 5;
constexpr std::uint64_t kLeastPercent = 1;
// Over a half, since each suspension of a chain that is being forced has a frame too.
constexpr std::uint64_t kRecursionPercent = 66;

constexpr std::array<std::string_view, kKindCount> kPhrases = {"cells made by", "suspensions of",
                                                               "frames of"};

}  // namespace

std::string describe(Census census) {
  std::uint64_t all = 0;
  std::uint64_t frames = 0;
  for (const Holding& holding : census) {
    all += holding.count;
    if (holding.kind == kFrames) frames += holding.count;
  }
  if (all == 0) return "";
  std::stable_sort(census.begin(), census.end(),
                   [](const Holding& a, const Holding& b) { return a.count > b.count; });

  std::string text =
      fmt::format("{} {} were in use:\n", all, census.front().kind == kCells ? "cells" : "records");
  const auto add_line = [&](std::uint64_t count, const std::string& what) {
    text += fmt::format("  {:{}} {:3}%  {}\n", count, std::to_string(all).size(),
                        (100 * count + all / 2) / all, what);
  };
  std::uint64_t rest = all;
  for (std::size_t i = 0; i < std::min(census.size(), kMostLines); ++i) {
    const auto& [kind, function, count] = census[i];
    if (i != 0 && 100 * count < kLeastPercent * all) break;
    add_line(count, fmt::format("{} {}", kPhrases.at(kind), function));
    rest -= count;
  }
  if (rest != 0) add_line(rest, "others");
  if (100 * frames >= kRecursionPercent * all) {
    text += "Frames fill the table, so look for recursion that is endless or too deep.\n";
  }
  return text;
}

}  // namespace limp::storage
