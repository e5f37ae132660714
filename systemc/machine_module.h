// The SystemC top level: N LPEs, N LSEs, the banyan and the supervisor, joined by signals. It has
// the ports of rtl/limp_top.sv, and takes the same cycles. host_module.h can drive it.
#pragma once

#include <cstdint>
#include <memory>
#include <systemc>
#include <vector>

#include "sw/engine/engine.h"
#include "systemc/banyan_module.h"
#include "systemc/element_modules.h"

namespace limp {

class MachineModule final : public ClockedModule {
 public:
  sc_core::sc_in<pkg::Config> config_i{"config_i"};
  sc_core::sc_in<std::uint32_t> seed_i{"seed_i"};
  sc_core::sc_in<pkg::Load> load_i{"load_i"};  // to every LPE, during reset
  // Each LPE's ports
  sc_core::sc_vector<sc_core::sc_in<pkg::DeviceIn>> device_i{"device_i"};
  sc_core::sc_vector<sc_core::sc_out<pkg::DeviceOut>> device_o{"device_o"};
  sc_core::sc_out<bool> asleep_o{"asleep_o"};  // until a symbol comes
  // The run ends when the outcome is no longer kOutcomeRunning.
  sc_core::sc_out<pkg::Outcome> outcome_o{"outcome_o"};
  sc_core::sc_out<int> result_o{"result_o"};
  // For counters
  sc_core::sc_out<pkg::Phase> phase_o{"phase_o"};
  sc_core::sc_vector<sc_core::sc_out<pkg::LpeEvents>> lpe_events_o{"lpe_events_o"};
  sc_core::sc_vector<sc_core::sc_out<pkg::LseEvents>> lse_events_o{"lse_events_o"};

  // Of the configuration it takes the number of nodes, and whether assertions or a waveform are
  // wanted. Throws std::invalid_argument if there can be no such machine.
  MachineModule(const sc_core::sc_module_name& instance, const RunConfig& config,
                const ReMaker& make_re = {});
  ~MachineModule() override;

  [[nodiscard]] int nodes() const { return static_cast<int>(lpes_.size()); }
  [[nodiscard]] const Models& models() const { return models_; }
  [[nodiscard]] const LpeModule& lpe(int node) const { return *lpes_.at(node); }
  [[nodiscard]] const LseModule& lse(int node) const { return *lses_.at(node); }
  [[nodiscard]] const BanyanModule& banyan() const { return banyan_; }
  [[nodiscard]] const SupervisorModule& supervisor() const { return supervisor_; }
  [[nodiscard]] const pkg::Control& control() const { return control_.read(); }

  // Traces the link at each LPE and LSE, and the supervisor's status and control.
  void trace(sc_core::sc_trace_file* file) const override;

 private:
  using SC_CURRENT_USER_MODULE = MachineModule;

  void connect(NodeInterface& element, int node, sc_core::sc_signal<pkg::Status>& status);
  void gather_status();
  void spread_control();

  Models models_;
  BanyanModule banyan_;
  SupervisorModule supervisor_;
  std::vector<std::unique_ptr<LpeModule>> lpes_;
  std::vector<std::unique_ptr<LseModule>> lses_;

  sc_core::sc_vector<sc_core::sc_signal<int>> numbers_{"node"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Up>> lpe_up_{"lpe_up"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Down>> lpe_down_{"lpe_down"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Up>> lse_up_{"lse_up"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Down>> lse_down_{"lse_down"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Status>> lpe_status_{"lpe_status"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Status>> lse_status_{"lse_status"};
  sc_core::sc_signal<bool> network_busy_{"network_busy"};
  sc_core::sc_signal<pkg::Status> status_{"status"};
  sc_core::sc_signal<pkg::Control> control_{"control"};
  sc_core::sc_signal<bool> flush_{"flush"};
};

}  // namespace limp
