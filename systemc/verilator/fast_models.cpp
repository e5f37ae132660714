#include <Vlpe_fast.h>
#include <Vlpe_fast___024root.h>
#include <Vlse_fast.h>
#include <Vlse_fast___024root.h>
#include <Vre_fast.h>
#include <Vre_fast___024root.h>
#include <Vsupervisor_fast.h>
#include <Vsupervisor_fast___024root.h>

#include "systemc/verilator/verilated_element.h"

namespace limp {

std::unique_ptr<ElementFactory> fast_models(VerilatedContext& context) {
  return std::make_unique<VerilatedFactory<Vlpe_fast, Vlse_fast, Vre_fast, Vsupervisor_fast>>(
      context);
}

}  // namespace limp
