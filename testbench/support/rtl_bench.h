// Clocks one Verilated model for a test:
//
//   RtlBench<Vlimp_lse> lse;
//   drive(lse->config_i, config);
//   lse.reset();
//   drive(lse->up_i, request);
//   lse.tick();
//   const auto down = sample<pkg::Down>(lse->down_o);
#pragma once

#include <cstdint>
#include <stdexcept>

#include "systemc/verilator/ports.h"
#include "systemc/verilator/rtl_context.h"

namespace limp {

template <typename Model>
class RtlBench {
 public:
  RtlBench() : model_(&context_, "bench") {}
  // For a model of the flavour `unknown`, which then starts from random bits, its inputs too.
  explicit RtlBench(int seed) : model_(randomized(seed), "bench") {}
  RtlBench(const RtlBench&) = delete;
  RtlBench& operator=(const RtlBench&) = delete;
  ~RtlBench() {
    context_.enter();
    model_.final();
    context_.save_coverage();
  }

  Model* operator->() { return &model_; }
  Model& operator*() { return model_; }
  [[nodiscard]] std::uint64_t cycle() const { return cycle_; }

  // Brings active_o up to date with the inputs.
  void settle() {
    context_.enter();
    model_.clk_i = 0;
    model_.eval();
  }

  // One rising edge. Throws if an RTL assertion fails.
  void tick() {
    settle();
    model_.clk_i = 1;
    model_.eval();
    ++cycle_;
    if (context_.gotError()) throw std::runtime_error(context_.failure());
  }

  void reset() {
    model_.rst_ni = 0;
    tick();
    tick();
    model_.rst_ni = 1;
    cycle_ = 0;
  }

 private:
  RtlContext* randomized(int seed) {
    constexpr int kRandomBits = 2;
    context_.randReset(kRandomBits);
    context_.randSeed(seed);
    context_.enter();
    return &context_;
  }

  RtlContext context_;
  Model model_;
  std::uint64_t cycle_ = 0;
};

}  // namespace limp
