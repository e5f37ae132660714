// An RE or a banyan, with the test standing in for the LPEs and LSEs.
#pragma once

#include <Vlimp_banyan.h>
#include <Vlimp_re.h>

#include <array>

#include "testbench/support/rtl_bench.h"

namespace limp {

template <typename Model, int Stages>
class NetworkBench {
 public:
  static constexpr int kStages = Stages;
  static constexpr int kPorts = 1 << Stages;

  explicit NetworkBench(unsigned seed = 1) {
    rtl->seed_i = seed;
    rtl.reset();
    look();
  }

  // What the network takes from each side at the next tick, and what it shows to each side now.
  std::array<pkg::Up, kPorts> from_lpe{};
  std::array<pkg::Down, kPorts> from_lse{};
  std::array<pkg::Down, kPorts> to_lpe{};
  std::array<pkg::Up, kPorts> to_lse{};
  RtlBench<Model> rtl;

  void apply() {
    for (int port = 0; port < kPorts; ++port) {
      drive(rtl->up_i[port], from_lpe[port]);
      drive(rtl->down_i[port], from_lse[port]);
    }
  }

  void tick(int cycles = 1) {
    apply();
    for (int cycle = 0; cycle < cycles; ++cycle) rtl.tick();
    look();
  }

 private:
  void look() {
    for (int port = 0; port < kPorts; ++port) {
      to_lpe[port] = sample<pkg::Down>(rtl->down_o[port]);
      to_lse[port] = sample<pkg::Up>(rtl->up_o[port]);
    }
  }
};

using OneRe = NetworkBench<Vlimp_re, 1>;
using Banyan16 = NetworkBench<Vlimp_banyan, 4>;

}  // namespace limp
