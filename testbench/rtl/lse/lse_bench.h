// One LSE, with the test standing in for the network and the supervisor.
#pragma once

#include <deque>
#include <random>
#include <vector>

#include "Vlimp_lse.h"
#include "testbench/support/messages.h"
#include "testbench/support/rtl_bench.h"

namespace limp {

class LseBench {
 public:
  static constexpr unsigned kCells = 256;

  std::deque<pkg::Message> to_send;
  std::deque<pkg::Process> to_offer;
  std::vector<pkg::Message> received;
  std::vector<unsigned> drawn;  // offsets of fresh cells
  std::size_t cells_wanted = 0;
  std::uint64_t received_at = 0;  // the cycle after the latest message
  int stall_percent = 0;
  int inhibited = 0;

  explicit LseBench(unsigned seed = 1, pkg::Config config = {}) : random_(seed) {
    config.cells = kCells;
    drive(lse_->config_i, config);
    lse_.reset();
    lse_.tick();  // the status is a cycle late
  }

  [[nodiscard]] std::uint64_t cycle() const { return lse_.cycle(); }
  pkg::Status status() { return sample<pkg::Status>(lse_->status_o); }

  void tick() {
    const auto down = sample<pkg::Down>(lse_->down_o);
    pkg::Up up;
    up.valid = !to_send.empty() && willing();
    up.ready = willing();
    up.cell_ready = drawn.size() < cells_wanted;
    up.process_valid = !to_offer.empty();
    if (up.valid) up.message = to_send.front();
    if (up.process_valid) up.fresh_process = to_offer.front();
    drive(lse_->up_i, up);
    lse_.tick();
    if (up.valid && down.ready) to_send.pop_front();
    if (up.process_valid && down.process_ready) to_offer.pop_front();
    if (down.valid && up.ready) {
      received.push_back(down.message);
      received_at = cycle();
    }
    if (down.cell_valid && up.cell_ready) drawn.push_back(down.fresh_cell.offset);
    inhibited += static_cast<int>(sample<pkg::LseEvents>(lse_->events_o).inhibited);
  }

  // Sends the messages, and returns all that follow from them.
  std::vector<pkg::Message> exchange(const std::vector<pkg::Message>& messages) {
    received.clear();
    to_send.insert(to_send.end(), messages.begin(), messages.end());
    while (!to_send.empty()) tick();
    tick();
    while (status().busy) tick();
    return received;
  }

  // Draws fresh cells until there are `count` or the sweep ends.
  std::vector<unsigned> draw(std::size_t count) {
    drawn.clear();
    cells_wanted = count;
    while (drawn.size() < count && status().has_cells) tick();
    cells_wanted = 0;
    return drawn;
  }

  // Runs a collection from these roots, and returns the processes that it reached.
  std::vector<pkg::Process> collect(const std::vector<pkg::Citation>& roots) {
    enter(pkg::kPhaseMark);
    std::vector<pkg::Process> processes;
    std::vector<pkg::Message> marks;
    marks.reserve(roots.size());
    for (const auto& root : roots) marks.push_back(with_operands(message(pkg::kMsgMark, {}), root));
    while (!marks.empty()) {
      const auto found = exchange(marks);
      marks.clear();
      for (const auto& mark : found) {
        if (mark.kind == pkg::kMsgMark) marks.push_back(mark);
        if (mark.kind == pkg::kMsgMarkProcess) processes.push_back(mark.who);
      }
    }
    enter(pkg::kPhaseRun);
    while (status().sweeping) tick();
    return processes;
  }

 private:
  bool willing() { return static_cast<int>(random_() % 100) >= stall_percent; }

  void enter(pkg::Phase phase) {
    drive(lse_->control_i, pkg::Control{phase, false});
    for (int i = 0; i < 3; ++i) tick();
  }

  RtlBench<Vlimp_lse> lse_;
  std::mt19937 random_;
};

}  // namespace limp
