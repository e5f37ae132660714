// `limp run --messages`: a line for each transaction, in the cycle that it leaves its sender.
#pragma once

#include <cstdint>
#include <string>

#include "sw/observe/recorder.h"

namespace limp::observe {

class MessageLog final : public Recorder {
 public:
  using Recorder::Recorder;

 private:
  void observe(const Transfer& transfer) override;
  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t /*cycle*/, pkg::Phase /*phase*/) override {}
  void marking_changes(std::uint64_t cycle, Marking marking) override;
  void evaluation_begins() override;
  void run_ends(std::uint64_t /*cycles*/) override {}

  void write(std::uint64_t cycle, const std::string& from, const std::string& to,
             const std::string& kind, const std::string& text) const;
  void remark(std::uint64_t cycle, const std::string& text) const;

  std::uint64_t next_cycle_ = 0;
};

}  // namespace limp::observe
