#include "systemc/host/host.h"

#include <fmt/core.h>

#include <algorithm>

#include "systemc/waves/waveform.h"

namespace limp {
namespace {

// The device is flushed, and asked for late input, once in this many cycles. A larger machine's
// cycles take longer, so they are fewer.
int quantum_cycles(int nodes) { return std::max(8192 / nodes, 64); }

}  // namespace

Host::Host(const RunConfig& config, const RtlOptions& options, Device& device, Hardware& hardware,
           const Models& models)
    : config_(config),
      options_(options),
      device_(device),
      hardware_(hardware),
      models_(models),
      counters_(config, cycle_, options.watcher),
      ports_(config, device, hardware, counters_),
      is_recording_(options.observer || !config.waves.empty()),
      left_in_quantum_(quantum_cycles(config.nodes)) {
  if (!config.waves.empty()) {
    waveform_ = std::make_unique<Waveform>(config.waves, options.waveform, hardware);
  }
}

Host::~Host() = default;

void Host::begin() {
  device_.begin([this] { return counters_.reading(); });
  ports_.open();
  ending_ = ending_by(pkg::kOutcomeRunning);
}

void Host::after_edge(const Supervision& supervision) {
  counters_.follow(supervision.control);
  ++cycle_;
  result_ = supervision.result;
  ending_ = ending_by(supervision.outcome);
  if (ending_ != Ending::kAssertionFailed && !ports_.exchange()) ending_ = Ending::kOutputClosed;
  if (supervision.asleep && !ending_) ending_ = ports_.sleep();
  if (--left_in_quantum_ == 0 || ending_) end_quantum();
}

RunResult Host::finish() {
  if (waveform_) waveform_->finish(cycle_);
  RunResult result;
  result.ending = ending_.value_or(Ending::kInterrupted);
  if (result.ending == Ending::kHalted) result.status = result_;
  if (const auto failure = models_.failure()) {
    result.detail = fmt::format("cycle {}: {}", cycle_, *failure);
  }
  result.stats = counters_.finish();
  if (waveform_ && waveform_->file().has_failed()) {
    throw WaveformError(waveform_->file().failure(), result);
  }
  return result;
}

void Host::record() {
  if (options_.observer) report_transfers();
  if (waveform_) waveform_->record(cycle_);
}

void Host::report_transfers() const {
  using Kind = Transfer::Element;
  using Direction = Transfer::Direction;
  std::vector<Transfer> entering;
  for (int node = 0; node < config_.nodes; ++node) {
    const Crossing lpe = hardware_.at_lpe(node);
    const Crossing lse = hardware_.at_lse(node);
    if (lpe.up) options_.observer({cycle_, Kind::kLpe, node, Direction::kLeaves, *lpe.up});
    if (lse.down) options_.observer({cycle_, Kind::kLse, node, Direction::kLeaves, *lse.down});
    if (lpe.down) entering.push_back({cycle_, Kind::kLpe, node, Direction::kEnters, *lpe.down});
    if (lse.up) entering.push_back({cycle_, Kind::kLse, node, Direction::kEnters, *lse.up});
  }
  for (const Transfer& transfer : entering) options_.observer(transfer);
}

void Host::end_quantum() {
  left_in_quantum_ = quantum_cycles(config_.nodes);
  const bool has_room = device_.flush() && !(waveform_ && waveform_->file().has_failed()) &&
                        (!options_.goes_on || options_.goes_on());
  if (!has_room && !ending_) ending_ = Ending::kOutputClosed;
  if (!ending_) ports_.retry();
}

std::optional<Ending> Host::ending_by(pkg::Outcome outcome) const {
  if (models_.are_checked() && models_.failure()) return Ending::kAssertionFailed;
  switch (outcome) {
    case pkg::kOutcomeHalted:
      return Ending::kHalted;
    case pkg::kOutcomeStuck:
      return Ending::kStuck;
    case pkg::kOutcomeOutOfCells:
      return Ending::kOutOfCells;
    case pkg::kOutcomeOutOfProcesses:
      return Ending::kOutOfProcesses;
    case pkg::kOutcomeRunning:
      break;
  }
  if (config_.max_cycles && cycle_ >= *config_.max_cycles) return Ending::kCycleLimit;
  if (config_.interrupt != nullptr && config_.interrupt->load(std::memory_order_relaxed)) {
    return Ending::kInterrupted;
  }
  return {};
}

}  // namespace limp
