// `limp run --timeline`: what each LPE does over time, as an SVG picture.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "sw/observe/profile/activity.h"
#include "sw/observe/recorder.h"

namespace limp::observe {

class Timeline final : private Watcher {
 public:
  Timeline(int nodes, Selection selection, Sink sink);
  Timeline(const Timeline&) = delete;
  Timeline& operator=(const Timeline&) = delete;

  // Give these to one run_rtl of the same nodes.
  RtlOptions rtl_options();
  // Draws the picture, whether or not the run came to an orderly end.
  void close();

 private:
  using Column = std::array<std::uint64_t, profile::kActivityCount>;  // cycles
  using Lane = std::vector<Column>;

  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t cycle, pkg::Phase phase) override;
  void marking_changes(std::uint64_t cycle, Marking marking) override;
  void evaluation_begins() override;
  void run_ends(std::uint64_t cycles) override { cycles_ = cycles; }

  void count(const profile::Spell& spell);
  void widen_columns();

  [[nodiscard]] int lane_height() const;
  [[nodiscard]] int bottom() const;
  [[nodiscard]] double x_of(std::uint64_t cycle) const;
  [[nodiscard]] std::string draw_lane(const std::string& name, const Lane& lane, int top,
                                      int height) const;
  [[nodiscard]] std::string draw_axis() const;

  const Selection selection_;
  const Sink sink_;
  profile::ActivityTracker tracker_;
  std::vector<int> shown_;   // nodes
  std::vector<Lane> lanes_;  // by node
  std::uint64_t column_cycles_ = 1;
  std::uint64_t begin_;  // the first cycle that is drawn
  std::uint64_t end_;    // and the one after the last
  std::uint64_t cycles_ = 0;
  bool is_evaluating_ = false;
};

}  // namespace limp::observe
