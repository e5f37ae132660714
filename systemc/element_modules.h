// The four elements as SystemC modules. Their ports are those of the RTL (docs/guide/elements.md),
// and every output changes at the rising edge of clk_i alone.
#pragma once

#include <cstdint>
#include <memory>
#include <systemc>

#include "systemc/models.h"
#include "systemc/signals.h"

namespace limp {

class Element;

class ClockedModule : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk_i{"clk_i"};
  sc_core::sc_in<bool> rst_ni{"rst_ni"};  // synchronous; hold it low for two cycles or more

  // For the host's waveform: the Verilated model inside, if there is one.
  [[nodiscard]] virtual Element* model() const { return nullptr; }

 protected:
  explicit ClockedModule(const sc_core::sc_module_name& instance) : sc_module(instance) {}
};

// The ports of a 2x2 switch. Derive from this to put a model of your own in a banyan.
class ReInterface : public ClockedModule {
 public:
  sc_core::sc_in<std::uint16_t> seed_i{"seed_i"};  // read during reset
  sc_core::sc_in<bool> flush_i{"flush_i"};         // empties the sinks
  // Towards the LPEs
  sc_core::sc_vector<sc_core::sc_in<pkg::Up>> up_i{"up_i", 2};
  sc_core::sc_vector<sc_core::sc_out<pkg::Down>> down_o{"down_o", 2};
  // Towards the LSEs
  sc_core::sc_vector<sc_core::sc_out<pkg::Up>> up_o{"up_o", 2};
  sc_core::sc_vector<sc_core::sc_in<pkg::Down>> down_i{"down_i", 2};
  sc_core::sc_out<bool> busy_o{"busy_o"};  // it holds a message

 protected:
  using ClockedModule::ClockedModule;
};

// The ports that an LPE and an LSE have in common.
class NodeInterface : public ClockedModule {
 public:
  sc_core::sc_in<int> node_i{"node_i"};  // these two are read during reset
  sc_core::sc_in<pkg::Config> config_i{"config_i"};
  sc_core::sc_in<pkg::Control> control_i{"control_i"};
  sc_core::sc_out<pkg::Status> status_o{"status_o"};

 protected:
  using ClockedModule::ClockedModule;
};

// A module with a Verilated model behind its ports. It skips an edge that would change nothing.
template <typename Interface, typename Kind>
class RtlModule : public Interface {
 public:
  ~RtlModule() override;
  [[nodiscard]] Element* model() const final;

 protected:
  RtlModule(const sc_core::sc_module_name& instance, Models& models);

  // Whether the model has yet to see this input's value.
  template <typename Value>
  bool is_new(const sc_core::sc_in<Value>& port) {
    const bool changed = is_first_ || port.event();
    has_new_input_ |= changed;
    return changed;
  }

  // The module's one process, for the rising edge and for any change of an input.
  void react();

  std::unique_ptr<Kind> element_;

 private:
  virtual void read_inputs() = 0;
  virtual void write_outputs() = 0;

  Models& models_;
  bool is_first_ = true;
  bool has_new_input_ = false;
};

class Lpe;
class Lse;
class Re;
class Supervisor;

class ReModule final : public RtlModule<ReInterface, Re> {
 public:
  ReModule(const sc_core::sc_module_name& instance, Models& models);
  ~ReModule() override;

 private:
  using SC_CURRENT_USER_MODULE = ReModule;

  void read_inputs() override;
  void write_outputs() override;
};

class LpeModule final : public RtlModule<NodeInterface, Lpe> {
 public:
  sc_core::sc_out<pkg::Up> up_o{"up_o"};
  sc_core::sc_in<pkg::Down> down_i{"down_i"};
  sc_core::sc_in<pkg::Load> load_i{"load_i"};  // the firmware, during reset
  sc_core::sc_in<pkg::DeviceIn> device_i{"device_i"};
  sc_core::sc_out<pkg::DeviceOut> device_o{"device_o"};
  sc_core::sc_out<pkg::LpeEvents> events_o{"events_o"};

  LpeModule(const sc_core::sc_module_name& instance, Models& models);
  ~LpeModule() override;

 private:
  using SC_CURRENT_USER_MODULE = LpeModule;

  void read_inputs() override;
  void write_outputs() override;
};

class LseModule final : public RtlModule<NodeInterface, Lse> {
 public:
  sc_core::sc_in<pkg::Up> up_i{"up_i"};
  sc_core::sc_out<pkg::Down> down_o{"down_o"};
  sc_core::sc_out<pkg::LseEvents> events_o{"events_o"};

  LseModule(const sc_core::sc_module_name& instance, Models& models);
  ~LseModule() override;

 private:
  using SC_CURRENT_USER_MODULE = LseModule;

  void read_inputs() override;
  void write_outputs() override;
};

class SupervisorModule final : public RtlModule<ClockedModule, Supervisor> {
 public:
  sc_core::sc_in<pkg::Status> status_i{"status_i"};  // the OR of every element's
  sc_core::sc_out<pkg::Control> control_o{"control_o"};
  sc_core::sc_out<bool> asleep_o{"asleep_o"};
  sc_core::sc_out<pkg::Outcome> outcome_o{"outcome_o"};
  sc_core::sc_out<int> result_o{"result_o"};

  SupervisorModule(const sc_core::sc_module_name& instance, Models& models);
  ~SupervisorModule() override;

 private:
  using SC_CURRENT_USER_MODULE = SupervisorModule;

  void read_inputs() override;
  void write_outputs() override;
};

extern template class RtlModule<ReInterface, Re>;
extern template class RtlModule<NodeInterface, Lpe>;
extern template class RtlModule<NodeInterface, Lse>;
extern template class RtlModule<ClockedModule, Supervisor>;

}  // namespace limp
