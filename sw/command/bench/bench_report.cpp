#include "sw/command/bench/bench_report.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

namespace limp::command {
namespace {

using Json = nlohmann::ordered_json;
using bench::kPeers;

// LiMP's cycles over each peer's, where the peer has a figure.
using Ratios = std::array<std::optional<double>, kPeers.size()>;

constexpr const char* kRow = "{:<9}{:>6}{:>13}{:>10}{:>13}{:>9}{:>11}\n";

double quotient(std::uint64_t above, std::uint64_t below) {
  return static_cast<double>(above) / static_cast<double>(below);
}

Ratios ratios_of(const Measurement& run) {
  Ratios ratios;
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    const auto& cycles = run.benchmark->peer_cycles.at(peer);
    if (cycles) ratios.at(peer) = quotient(run.eval_cycles, *cycles);
  }
  return ratios;
}

// By number of nodes.
std::map<int, Ratios> geometric_means(const std::vector<Measurement>& runs) {
  std::map<int, Ratios> means;
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    std::map<int, std::vector<double>> samples;
    for (const Measurement& run : runs) {
      if (const auto ratio = ratios_of(run).at(peer)) samples[run.nodes].push_back(*ratio);
    }
    for (const auto& [nodes, ratios] : samples) {
      double product = 1;
      for (const double ratio : ratios) product *= ratio;
      means[nodes].at(peer) = std::pow(product, 1 / static_cast<double>(ratios.size()));
    }
  }
  return means;
}

std::uint64_t cycles_a_second(const Measurement& run) {
  return std::llround(static_cast<double>(run.cycles) / run.host_seconds);
}

std::string cell(const std::optional<double>& value) {
  return value ? fmt::format("{:.2f}", *value) : "-";
}

Json json_of(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json json_of(const Ratios& ratios) {
  Json json;
  for (std::size_t peer = 0; peer < kPeers.size(); ++peer) {
    json[kPeers.at(peer)] = json_of(ratios.at(peer));
  }
  return json;
}

}  // namespace

std::string BenchReport::heading() {
  return fmt::format(kRow, "program", "nodes", "eval_cycles", "speed-up",
                     fmt::format("/ {}", kPeers[0]), fmt::format("/ {}", kPeers[1]), "cycles/s");
}

std::string BenchReport::last_row() const {
  const Measurement& run = runs_.back();
  const Ratios ratios = ratios_of(run);
  return fmt::format(kRow, run.benchmark->name, run.nodes, run.eval_cycles, cell(speed_up(run)),
                     cell(ratios[0]), cell(ratios[1]), cycles_a_second(run));
}

std::string BenchReport::means() const {
  std::string text;
  for (const auto& [nodes, ratios] : geometric_means(runs_)) {
    text += fmt::format(kRow, "geo-mean", nodes, "-", "-", cell(ratios[0]), cell(ratios[1]), "-");
  }
  return text;
}

std::string BenchReport::json() const {
  Json json = {{"runs", Json::array()}, {"geometric_means", Json::array()}};
  for (const Measurement& run : runs_) {
    json["runs"].push_back({{"program", run.benchmark->name},
                            {"nodes", run.nodes},
                            {"eval_cycles", run.eval_cycles},
                            {"cycles", run.cycles},
                            {"speed_up", json_of(speed_up(run))},
                            {"over_peer", json_of(ratios_of(run))},
                            {"host_seconds", run.host_seconds},
                            {"cycles_a_second", cycles_a_second(run)}});
  }
  for (const auto& [nodes, ratios] : geometric_means(runs_)) {
    json["geometric_means"].push_back({{"nodes", nodes}, {"over_peer", json_of(ratios)}});
  }
  return json.dump(2) + "\n";
}

std::optional<double> BenchReport::speed_up(const Measurement& run) const {
  for (const Measurement& alone : runs_) {
    if (alone.benchmark == run.benchmark && alone.nodes == 1) {
      return quotient(alone.eval_cycles, run.eval_cycles);
    }
  }
  return {};
}

}  // namespace limp::command
