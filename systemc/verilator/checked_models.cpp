#include <Vlpe_checked.h>
#include <Vlpe_checked___024root.h>
#include <Vlse_checked.h>
#include <Vlse_checked___024root.h>
#include <Vre_checked.h>
#include <Vre_checked___024root.h>
#include <Vsupervisor_checked.h>
#include <Vsupervisor_checked___024root.h>

#include "systemc/verilator/verilated_element.h"

namespace limp {

template <>
constexpr bool kCanTrace<Vlpe_checked> = true;
template <>
constexpr bool kCanTrace<Vlse_checked> = true;
template <>
constexpr bool kCanTrace<Vre_checked> = true;
template <>
constexpr bool kCanTrace<Vsupervisor_checked> = true;

std::unique_ptr<ElementFactory> checked_models(VerilatedContext& context) {
  return std::make_unique<
      VerilatedFactory<Vlpe_checked, Vlse_checked, Vre_checked, Vsupervisor_checked>>(context);
}

}  // namespace limp
