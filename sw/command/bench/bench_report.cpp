#include "sw/command/bench/bench_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>

namespace limp::command {
namespace {

using Json = nlohmann::ordered_json;
using bench::kPeers;
using Runs = std::vector<Measurement>;
using Figure = std::optional<double>;

// Of one run, or of several summed up. A peer's is LiMP's cycles over its own.
struct Figures {
  Figure cycles;
  Figure speed_up;
  std::array<Figure, kPeers.size()> over_peer;
};

double quotient(std::uint64_t above, std::uint64_t below) {
  return static_cast<double>(above) / static_cast<double>(below);
}

Figures figures_of(const Measurement& run, const Runs& all) {
  Figures figures{static_cast<double>(run.eval_cycles), {}, {}};
  for (const Measurement& alone : all) {
    if (alone.benchmark == run.benchmark && alone.nodes == 1 && run.eval_cycles != 0) {
      figures.speed_up = quotient(alone.eval_cycles, run.eval_cycles);
    }
  }
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    const auto& cycles = run.benchmark->peer_cycles.at(peer);
    if (cycles) figures.over_peer.at(peer) = quotient(run.eval_cycles, *cycles);
  }
  return figures;
}

enum class Statistic { kGeometricMean, kWorst };

// Of the runs that have the figure.
template <typename Select>
Figure statistic_of(const std::vector<Figures>& runs, Statistic statistic, bool is_more_better,
                    Select select) {
  std::vector<double> values;
  for (const Figures& run : runs) {
    if (const Figure value = select(run)) values.push_back(*value);
  }
  if (values.empty()) return {};
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (statistic == Statistic::kWorst) return is_more_better ? *least : *most;
  double logarithms = 0;
  for (const double value : values) logarithms += std::log(value);
  return std::exp(logarithms / static_cast<double>(values.size()));
}

Figures summed_up(const std::vector<Figures>& runs, Statistic statistic) {
  Figures all;
  all.cycles = statistic_of(runs, statistic, false, [](const Figures& it) { return it.cycles; });
  all.speed_up = statistic_of(runs, statistic, true, [](const Figures& it) { return it.speed_up; });
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    all.over_peer.at(peer) = statistic_of(runs, statistic, false,
                                          [&](const Figures& it) { return it.over_peer.at(peer); });
  }
  return all;
}

using ByNodes = std::map<int, std::vector<Figures>>;

// In order of first appearance.
std::vector<std::pair<std::string, ByNodes>> groups_of(const Runs& runs) {
  std::vector<std::pair<std::string, ByNodes>> groups;
  for (const Measurement& run : runs) {
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const auto& it) { return it.first == run.benchmark->group; });
    if (group == groups.end()) group = groups.insert(group, {run.benchmark->group, {}});
    group->second[run.nodes].push_back(figures_of(run, runs));
  }
  return groups;
}

std::uint64_t cycles_a_second(const Measurement& run) {
  return std::llround(static_cast<double>(run.cycles) / run.host_seconds);
}

constexpr const char* kRow = "{:<{}}{:>6}{:>13}{:>10}{:>13}{:>9}{:>11}";
constexpr std::size_t kLeastNameWidth = sizeof("applications geo-mean") - 1;

std::string row_of(const std::string& name, std::size_t width, int nodes, const Figures& figures,
                   const std::string& rate) {
  const auto cell = [](const Figure& value, int decimals) {
    return value ? fmt::format("{:.{}f}", *value, decimals) : "-";
  };
  return fmt::format(kRow, name, width, nodes, cell(figures.cycles, 0), cell(figures.speed_up, 2),
                     cell(figures.over_peer[0], 2), cell(figures.over_peer[1], 2), rate);
}

Json json_of(const Figure& value) { return value ? Json(*value) : Json(); }

Json peers_json(const Figures& figures) {
  Json json;
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    json[kPeers.at(peer)] = json_of(figures.over_peer.at(peer));
  }
  return json;
}

Json json_of(const Figures& figures) {
  return {{"eval_cycles", json_of(figures.cycles)},
          {"speed_up", json_of(figures.speed_up)},
          {"over_peer", peers_json(figures)}};
}

}  // namespace

BenchReport::BenchReport(const std::vector<bench::Benchmark>& programs, bool is_compiled)
    : name_width_(kLeastNameWidth), is_compiled_(is_compiled) {
  for (const auto& program : programs) name_width_ = std::max(name_width_, program.name.size());
}

std::string BenchReport::line_of(const std::string& row, const std::string& words) const {
  return is_compiled_ ? fmt::format("{}{:>16}\n", row, words) : row + "\n";
}

std::string BenchReport::heading() const {
  return line_of(
      fmt::format(kRow, "program", name_width_, "nodes", "eval_cycles", "speed-up",
                  fmt::format("/ {}", kPeers[0]), fmt::format("/ {}", kPeers[1]), "cycles/s"),
      "compiled_words");
}

std::string BenchReport::last_row() const {
  const Measurement& run = runs_.back();
  return line_of(row_of(run.benchmark->name, name_width_, run.nodes, figures_of(run, runs_),
                        std::to_string(cycles_a_second(run))),
                 std::to_string(run.compiled_words));
}

std::string BenchReport::summary() const {
  std::string text;
  for (const auto& [group, machines] : groups_of(runs_)) {
    text += "\n";
    for (const Statistic statistic : {Statistic::kGeometricMean, Statistic::kWorst}) {
      const std::string name = group + (statistic == Statistic::kWorst ? " worst" : " geo-mean");
      for (const auto& [nodes, runs] : machines) {
        text += line_of(row_of(name, name_width_, nodes, summed_up(runs, statistic), "-"), "-");
      }
    }
  }
  return text;
}

std::string BenchReport::json() const {
  Json json = {{"compile", is_compiled_},
               {"runs", Json::array()},
               {"geometric_means", Json::array()},
               {"groups", Json::array()}};
  ByNodes with_peers;
  for (const Measurement& run : runs_) {
    const Figures figures = figures_of(run, runs_);
    if (figures.over_peer[0] || figures.over_peer[1]) with_peers[run.nodes].push_back(figures);
    json["runs"].push_back({{"program", run.benchmark->name},
                            {"group", run.benchmark->group},
                            {"nodes", run.nodes},
                            {"eval_cycles", run.eval_cycles},
                            {"cycles", run.cycles},
                            {"compiled_words", run.compiled_words},
                            {"speed_up", json_of(figures.speed_up)},
                            {"over_peer", peers_json(figures)},
                            {"host_seconds", run.host_seconds},
                            {"cycles_a_second", cycles_a_second(run)}});
  }
  for (const auto& [nodes, runs] : with_peers) {
    json["geometric_means"].push_back(
        {{"nodes", nodes}, {"over_peer", peers_json(summed_up(runs, Statistic::kGeometricMean))}});
  }
  for (const auto& [group, machines] : groups_of(runs_)) {
    for (const auto& [nodes, runs] : machines) {
      json["groups"].push_back(
          {{"group", group},
           {"nodes", nodes},
           {"geometric_mean", json_of(summed_up(runs, Statistic::kGeometricMean))},
           {"worst", json_of(summed_up(runs, Statistic::kWorst))}});
    }
  }
  // A file's name need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace limp::command
