// The machine and a Daisy program, as one closed module of somebody else's SystemC testbench. It is
// quick, and deals in bytes. machine_module.h has the machine with its elements and signals.
#pragma once

#include <memory>
#include <string>
#include <systemc>

#include "sw/engine/engine.h"
#include "systemc/rtl_engine.h"

namespace limp {

// It leaves reset at time 0, and touches a port at the time of the cycle in which the RTL does. Its
// clock stands still while an output is full, and while nothing but input can move it.
class DaisyModule : public sc_core::sc_module {
 public:
  // A stream is bytes, from 0 to 255, and then this.
  static constexpr int kEnd = pkg::kSymbolEndOfInput;

  template <typename Interface>
  using OptionalPort = sc_core::sc_port<Interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
  using Input = OptionalPort<sc_core::sc_fifo_in_if<int>>;
  using Output = OptionalPort<sc_core::sc_fifo_out_if<int>>;

  Input console;                      // unbound, it is empty
  Output screen;                      // and the program's values; unbound, it is standard output
  sc_core::sc_vector<Input> input;    // Daisy's input:K
  sc_core::sc_vector<Output> output;  // Daisy's output:[K Chars]
  OptionalPort<sc_core::sc_signal_inout_if<bool>> done;  // rises when the run ends

  // options.observer is called in this module's process, at the time of each transfer. A machine
  // that cannot be built as configured is an error of sc_start.
  DaisyModule(const sc_core::sc_module_name& instance, std::string program, RunConfig config = {},
              RtlOptions options = {},
              const sc_core::sc_time& cycle = sc_core::sc_time(10, sc_core::SC_NS));
  ~DaisyModule() override;

  // After sc_start. A run that is still going ends here, as kInterrupted.
  RunResult finish();

 private:
  using SC_CURRENT_USER_MODULE = DaisyModule;
  class Run;

  void simulate();

  std::string program_;
  RunConfig config_;
  RtlOptions options_;
  sc_core::sc_time cycle_;
  std::unique_ptr<Run> run_;
};

}  // namespace limp
