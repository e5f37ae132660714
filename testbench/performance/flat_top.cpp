// Runs the program on standard input on limp_top, Verilated as one model, with the default options.
// Prints its output, and then its cycles.
#include <Vlimp_top.h>
#include <Vlimp_top___024root.h>

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <string>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/host/boot.h"
#include "systemc/verilator/rising_edge.h"
#include "systemc/verilator/rtl_context.h"
#include "testbench/support/flat_ports.h"

namespace limp {
namespace {

void boot(Vlimp_top& top, const Image& image, const Device& device) {
  RunConfig defaults;
  defaults.nodes = static_cast<int>(std::size(top.device_o));
  drive(top.config_i, settings_of(defaults, device));
  top.seed_i = defaults.seed;
  top.eval();
  for (const pkg::Load& load : loads_of(image)) {
    drive(top.load_i, load);
    rising_edge(top);
  }
  drive(top.load_i, pkg::Load{});
  top.rst_ni = 1;
}

}  // namespace
}  // namespace limp

int main() {
  limp::DaisyDevice device(std::string(std::istreambuf_iterator<char>(std::cin), {}));
  limp::RtlContext context;
  Vlimp_top top(&context, "top");
  limp::boot(top, limp::firmware_image(), device);
  std::uint64_t cycles = 0;
  for (; top.outcome_o == limp::pkg::kOutcomeRunning; ++cycles) {
    limp::serve_ports(top, device);
    limp::rising_edge(top);
  }
  std::cout << device.output() << cycles << "\n";
  const bool halted = top.outcome_o == limp::pkg::kOutcomeHalted;
  top.final();
  return halted ? EXIT_SUCCESS : EXIT_FAILURE;
}
