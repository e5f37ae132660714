#include "systemc/element_modules.h"

#include "systemc/verilator/element.h"

namespace limp {

template <typename Interface, typename Kind>
RtlModule<Interface, Kind>::RtlModule(const sc_core::sc_module_name& instance, Models& models)
    : Interface(instance), models_(models) {}

template <typename Interface, typename Kind>
RtlModule<Interface, Kind>::~RtlModule() = default;

template <typename Interface, typename Kind>
Element* RtlModule<Interface, Kind>::model() const {
  return element_.get();
}

template <typename Interface, typename Kind>
void RtlModule<Interface, Kind>::react() {
  if (is_new(this->rst_ni)) element_->set_reset(!this->rst_ni.read());
  read_inputs();
  is_first_ = false;
  if (!this->clk_i.posedge()) return;
  if (!element_->active && !has_new_input_ && this->rst_ni.read()) return;
  has_new_input_ = false;
  models_.enter();
  element_->clock();
  write_outputs();
}

template class RtlModule<ReInterface, Re>;
template class RtlModule<NodeInterface, Lpe>;
template class RtlModule<NodeInterface, Lse>;
template class RtlModule<ClockedModule, Supervisor>;

ReModule::ReModule(const sc_core::sc_module_name& instance, Models& models)
    : RtlModule(instance, models) {
  element_ = models.factory().re(basename());
  SC_METHOD(react);
  sensitive << clk_i.pos() << rst_ni << seed_i << flush_i;
  for (int port = 0; port < 2; ++port) sensitive << up_i[port] << down_i[port];
}

ReModule::~ReModule() = default;

void ReModule::read_inputs() {
  if (is_new(seed_i)) element_->set_seed(seed_i.read());
  if (is_new(flush_i)) element_->set_flush(flush_i.read());
  for (int port = 0; port < 2; ++port) {
    if (is_new(up_i[port])) up_i[port].read().pack(element_->lpe_side(port).in);
    if (is_new(down_i[port])) down_i[port].read().pack(element_->lse_side(port).in);
  }
}

void ReModule::write_outputs() {
  for (int port = 0; port < 2; ++port) {
    down_o[port].write(pkg::Down::unpack(element_->lpe_side(port).out));
    up_o[port].write(pkg::Up::unpack(element_->lse_side(port).out));
  }
  busy_o.write(pkg::Status::unpack(&element_->status).busy);
}

LpeModule::LpeModule(const sc_core::sc_module_name& instance, Models& models)
    : RtlModule(instance, models) {
  element_ = models.factory().lpe(basename());
  SC_METHOD(react);
  sensitive << clk_i.pos() << rst_ni << node_i << config_i << control_i << down_i << load_i
            << device_i;
}

LpeModule::~LpeModule() = default;

void LpeModule::read_inputs() {
  if (is_new(node_i) || is_new(config_i)) element_->configure(node_i.read(), config_i.read());
  if (is_new(control_i)) element_->set_control(control_i.read());
  if (is_new(down_i)) down_i.read().pack(element_->socket().in);
  if (is_new(load_i)) element_->set_load(load_i.read());
  if (is_new(device_i)) element_->set_device(device_i.read());
}

void LpeModule::write_outputs() {
  status_o.write(pkg::Status::unpack(&element_->status));
  up_o.write(pkg::Up::unpack(element_->socket().out));
  device_o.write(element_->device());
  events_o.write(element_->events());
}

LseModule::LseModule(const sc_core::sc_module_name& instance, Models& models)
    : RtlModule(instance, models) {
  element_ = models.factory().lse(basename());
  SC_METHOD(react);
  sensitive << clk_i.pos() << rst_ni << node_i << config_i << control_i << up_i;
}

LseModule::~LseModule() = default;

void LseModule::read_inputs() {
  if (is_new(node_i) || is_new(config_i)) element_->configure(node_i.read(), config_i.read());
  if (is_new(control_i)) element_->set_control(control_i.read());
  if (is_new(up_i)) up_i.read().pack(element_->socket().in);
}

void LseModule::write_outputs() {
  status_o.write(pkg::Status::unpack(&element_->status));
  down_o.write(pkg::Down::unpack(element_->socket().out));
  events_o.write(element_->events());
}

SupervisorModule::SupervisorModule(const sc_core::sc_module_name& instance, Models& models)
    : RtlModule(instance, models) {
  element_ = models.factory().supervisor(basename());
  SC_METHOD(react);
  sensitive << clk_i.pos() << rst_ni << status_i;
}

SupervisorModule::~SupervisorModule() = default;

void SupervisorModule::read_inputs() {
  if (!is_new(status_i)) return;
  unsigned packed = 0;
  status_i.read().pack(&packed);
  element_->set_status(packed);
}

void SupervisorModule::write_outputs() {
  control_o.write(element_->outputs.control);
  asleep_o.write(element_->outputs.asleep);
  outcome_o.write(element_->outputs.outcome);
  result_o.write(element_->outputs.result);
}

}  // namespace limp
