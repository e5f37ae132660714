// The rtl engine: Verilated elements, clocked by the kernel that RunConfig names.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

#include "limp_pkg.h"
#include "sw/engine/engine.h"
#include "sw/microcode/image.h"
#include "systemc/selection.h"
#include "systemc/watcher.h"

namespace limp {

// A message entering or leaving an LPE or an LSE.
struct Transfer {
  enum class Element { kLpe, kLse };
  enum class Direction { kLeaves, kEnters };

  std::uint64_t cycle = 0;
  Element element = Element::kLpe;
  int node = 0;
  Direction direction = Direction::kLeaves;
  pkg::Message message;
};

using TransferObserver = std::function<void(const Transfer&)>;

// For tests and measurements. None of these changes what the machine does.
struct RtlOptions {
  bool skip_idle = true;
  // Called in order of cycle; within one, for what leaves before what enters.
  TransferObserver observer;
  Watcher* watcher = nullptr;
  Selection waveform{};  // what goes into RunConfig::waves
  // Asked whenever the device is flushed between quanta. False ends the run, as a closed output
  // does.
  std::function<bool()> goes_on{};
};

// A write to the waveform failed. That ended the run, unless it was over already.
class WaveformError : public std::runtime_error {
 public:
  WaveformError(const std::string& message, RunResult result)
      : std::runtime_error(message), result_(std::move(result)) {}
  [[nodiscard]] const RunResult& result() const { return result_; }

 private:
  RunResult result_;
};

// Throws std::invalid_argument if the machine cannot be built as configured, and
// std::runtime_error if the waveform cannot be created or written. Under Kernel::kSystemC it
// sets the process's SystemC simulation aside meanwhile: in a testbench use machine_module.h.
RunResult run_rtl(const RunConfig& config, const Image& image, Device& device,
                  const RtlOptions& options = {});

}  // namespace limp
