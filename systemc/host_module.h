// A testbench for a MachineModule: it resets the machine, loads the firmware, joins the ports to a
// Device and keeps the statistics.
#pragma once

#include <memory>
#include <systemc>

#include "sw/engine/engine.h"
#include "sw/microcode/image.h"
#include "systemc/machine_module.h"
#include "systemc/rtl_engine.h"

namespace limp {

// It acts at the clock's falling edge. Reset lasts a cycle for each microword and each byte of
// text. The device is called from an SC_METHOD, so while it blocks the whole simulation stands
// still.
class HostModule final : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> clk_i{"clk_i"};
  sc_core::sc_out<bool> done_o{"done_o"};  // rises when the run ends

  // Binds every port of the machine but clk_i. The machine and the device must outlive it. Throws
  // as run_rtl does, and std::invalid_argument if the machine was made for another configuration.
  HostModule(const sc_core::sc_module_name& instance, MachineModule& machine, RunConfig config,
             const Image& image, Device& device, RtlOptions options = {});
  ~HostModule() override;

  // Once, after sc_start. A run that is still going ends here, as kInterrupted. Rethrows what the
  // device or an observer threw, or throws WaveformError.
  RunResult finish();

 private:
  using SC_CURRENT_USER_MODULE = HostModule;
  class Driver;

  void act();

  std::unique_ptr<Driver> driver_;
};

}  // namespace limp
