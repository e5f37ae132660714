// The host's part in a run, under either kernel: it moves bytes, keeps the counters and the
// records, and says when the run has ended.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "systemc/host/counters.h"
#include "systemc/host/hardware.h"
#include "systemc/host/host_ports.h"
#include "systemc/models.h"
#include "systemc/rtl_engine.h"

namespace limp {

class Waveform;

inline Models::Flavour flavour_for(const RunConfig& config) {
  const bool checked = config.assertions || !config.waves.empty();
  return checked ? Models::Flavour::kChecked : Models::Flavour::kFast;
}

// A kernel calls begin(), resets the machine, and then until has_ended() calls before_edge(),
// clocks the machine and calls after_edge(). These throw what the device or an observer throws.
class Host {
 public:
  // All of these must outlive it.
  Host(const RunConfig& config, const RtlOptions& options, Device& device, Hardware& hardware,
       const Models& models);
  ~Host();

  Counters& counters() { return counters_; }
  [[nodiscard]] bool has_ended() const { return ending_.has_value(); }

  void begin();
  // Once every input of every element has arrived.
  void before_edge() {
    if (is_recording_) record();
  }
  // Once the counters have had the edge's events.
  void after_edge(const Supervision& supervision);
  // A run that has not ended counts as interrupted. Throws WaveformError.
  RunResult finish();

 private:
  void record();
  void report_transfers() const;
  void end_quantum();
  [[nodiscard]] std::optional<Ending> ending_by(pkg::Outcome outcome) const;

  const RunConfig& config_;
  const RtlOptions& options_;
  Device& device_;
  Hardware& hardware_;
  const Models& models_;

  std::uint64_t cycle_ = 0;
  Counters counters_;
  HostPorts ports_;
  std::unique_ptr<Waveform> waveform_;
  bool is_recording_;
  int left_in_quantum_;
  std::optional<Ending> ending_;
  int result_ = 0;
};

}  // namespace limp
