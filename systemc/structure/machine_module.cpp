#include "systemc/machine_module.h"

#include "systemc/host/host.h"
#include "systemc/selection.h"

namespace limp {

MachineModule::MachineModule(const sc_core::sc_module_name& instance, const RunConfig& config,
                             const ReMaker& make_re)
    : ClockedModule(instance),
      models_(flavour_for(config)),
      banyan_("banyan", models_, config.nodes, make_re),
      supervisor_(kSupervisorName, models_) {
  const auto one_for_each_node = [&](auto&... vectors) { (vectors.init(config.nodes), ...); };
  one_for_each_node(device_i, device_o, lpe_events_o, lse_events_o, numbers_, lpe_up_, lpe_down_,
                    lse_up_, lse_down_, lpe_status_, lse_status_);

  for (int node = 0; node < config.nodes; ++node) {
    numbers_[node].write(node);
    auto& lpe = *lpes_.emplace_back(std::make_unique<LpeModule>(lpe_name(node).c_str(), models_));
    connect(lpe, node, lpe_status_[node]);
    lpe.up_o(lpe_up_[node]);
    lpe.down_i(lpe_down_[node]);
    lpe.load_i(load_i);
    lpe.device_i(device_i[node]);
    lpe.device_o(device_o[node]);
    lpe.events_o(lpe_events_o[node]);

    auto& lse = *lses_.emplace_back(std::make_unique<LseModule>(lse_name(node).c_str(), models_));
    connect(lse, node, lse_status_[node]);
    lse.up_i(lse_up_[node]);
    lse.down_o(lse_down_[node]);
    lse.events_o(lse_events_o[node]);
  }

  banyan_.clk_i(clk_i);
  banyan_.rst_ni(rst_ni);
  banyan_.seed_i(seed_i);
  banyan_.flush_i(flush_);
  banyan_.up_i(lpe_up_);
  banyan_.down_o(lpe_down_);
  banyan_.up_o(lse_up_);
  banyan_.down_i(lse_down_);
  banyan_.busy_o(network_busy_);

  supervisor_.clk_i(clk_i);
  supervisor_.rst_ni(rst_ni);
  supervisor_.status_i(status_);
  supervisor_.control_o(control_);
  supervisor_.asleep_o(asleep_o);
  supervisor_.outcome_o(outcome_o);
  supervisor_.result_o(result_o);

  SC_METHOD(gather_status);
  sensitive << network_busy_;
  for (int node = 0; node < config.nodes; ++node) {
    sensitive << lpe_status_[node] << lse_status_[node];
  }
  SC_METHOD(spread_control);
  sensitive << control_;
}

MachineModule::~MachineModule() { models_.save_coverage(); }

void MachineModule::trace(sc_core::sc_trace_file* file) const {
  const auto add = [file](const auto& signal) { sc_trace(file, signal, signal.name()); };
  add(status_);
  add(control_);
  for (int node = 0; node < nodes(); ++node) {
    add(lpe_up_[node]);
    add(lpe_down_[node]);
    add(lse_up_[node]);
    add(lse_down_[node]);
  }
}

void MachineModule::connect(NodeInterface& element, int node,
                            sc_core::sc_signal<pkg::Status>& status) {
  element.clk_i(clk_i);
  element.rst_ni(rst_ni);
  element.node_i(numbers_[node]);
  element.config_i(config_i);
  element.control_i(control_);
  element.status_o(status);
}

void MachineModule::gather_status() {
  unsigned all = unsigned{network_busy_.read()} << pkg::Status::kBusyAt;
  for (const auto* signals : {&lpe_status_, &lse_status_}) {
    for (const auto& signal : *signals) {
      unsigned packed = 0;
      signal.read().pack(&packed);
      all |= packed;
    }
  }
  status_.write(pkg::Status::unpack(&all));
}

void MachineModule::spread_control() {
  phase_o.write(control_.read().phase);
  flush_.write(control_.read().phase == pkg::kPhaseMark);
}

}  // namespace limp
