// The machine under the fast kernel, for one run: N LPEs, N LSEs, the banyan and the supervisor.
#pragma once

#include <memory>
#include <random>
#include <vector>

#include "systemc/fast/clock_domain.h"
#include "systemc/fast/network.h"
#include "systemc/host/hardware.h"
#include "systemc/host/host.h"
#include "systemc/models.h"
#include "systemc/rtl_engine.h"

namespace limp::fast {

class Machine final : private Hardware {
 public:
  Machine(const RunConfig& config, const RtlOptions& options, Device& device);
  ~Machine() override;

  // Throws what the device or the observer throws, or WaveformError.
  RunResult run(const Image& image);

 private:
  [[nodiscard]] pkg::DeviceOut device(int node) const override;
  void set_device(int node, const pkg::DeviceIn& input) override;
  [[nodiscard]] bool is_busy() const override;
  [[nodiscard]] Crossing at_lpe(int node) const override;
  [[nodiscard]] Crossing at_lse(int node) const override;
  [[nodiscard]] std::vector<Element*> elements() const override;
  void wake(Element& element) override;

  [[nodiscard]] int most_threads() const;
  void boot(const Image& image);
  std::uint64_t run_stretch(int cycles);
  void clock_all();
  void show_events();

  const RunConfig& config_;
  Models models_;
  std::vector<std::unique_ptr<Lpe>> lpes_;
  std::vector<std::unique_ptr<Lse>> lses_;
  std::unique_ptr<Supervisor> supervisor_;
  ClockDomain domain_;
  Network network_;
  Seat& supervisor_seat_;
  Host host_;
  std::mt19937 stall_random_;
  pkg::Control control_;      // as the elements last saw it
  std::vector<int> visited_;  // the seats of the last cycle's LPEs and LSEs
};

}  // namespace limp::fast
