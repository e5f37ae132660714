// Keeps what a device has answered, so that the run can be repeated exactly.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "sw/engine/engine.h"

namespace limp::command {

class Recorder : public Device {
 public:
  // The answers to the reads of all ports, in order.
  using Tape = std::deque<std::int16_t>;
  static constexpr std::int16_t kNothingYet = -1;
  // So that a filter on endless input stays in bounded space on the host too.
  static constexpr std::size_t kLongestTape = std::size_t{1} << 23;

  explicit Recorder(Device& device) : device_(device) {}

  // Of the last run, unless that read too much.
  [[nodiscard]] const std::optional<Tape>& tape() const { return tape_; }

  void begin(const Odometer& odometer) override {
    tape_.emplace();
    device_.begin(odometer);
  }

  std::optional<int> read(int port) override {
    const std::optional<int> symbol = device_.read(port);
    if (tape_ && tape_->size() == kLongestTape) tape_.reset();
    if (tape_) tape_->push_back(static_cast<std::int16_t>(symbol.value_or(kNothingYet)));
    return symbol;
  }

  int ports() const override { return device_.ports(); }
  bool write(int port, pkg::Channel channel, char byte) override {
    return device_.write(port, channel, byte);
  }
  bool flush() override { return device_.flush(); }
  bool wait(PortSet listening) override { return device_.wait(listening); }

 private:
  Device& device_;
  std::optional<Tape> tape_;
};

}  // namespace limp::command
