// Clocks a Verilated model. Include the header of its root too, or it takes the long way.
#pragma once

#include <type_traits>
#include <utility>

namespace limp {

// Verilator finds an edge by comparing the clock with its last value. Clearing that value saves
// evaluating the model with the clock low, half of all evaluations. rtl/verilate.cmake defines
// forget_clock where it finds that comparison, and any other model takes the long way.
template <typename Model, typename = void>
constexpr bool kCanForgetClock = false;
template <typename Model>
constexpr bool
    kCanForgetClock<Model, std::void_t<decltype(forget_clock(*std::declval<Model>().rootp))>> =
        true;

// Leaves the clock high.
template <typename Model>
void rising_edge(Model& model) {
  if constexpr (kCanForgetClock<Model>) {
    forget_clock(*model.rootp);
  } else {
    model.clk_i = 0;
    model.eval();
  }
  model.clk_i = 1;
  model.eval();
}

}  // namespace limp
