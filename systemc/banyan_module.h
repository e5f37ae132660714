// The network between N LPEs and N LSEs as a SystemC module: log N stages of REs, and the signals
// between them. With one node it is a wire. It has the ports of rtl/limp_banyan.sv.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <systemc>
#include <vector>

#include "systemc/element_modules.h"
#include "systemc/wiring.h"

namespace limp {

// Makes the RE of one place, under the given name. Stage 0 is next to the LPEs. If it returns null,
// the RTL's stands there.
using ReMaker = std::function<std::unique_ptr<ReInterface>(const char* name, int stage, int row)>;

class BanyanModule final : public ClockedModule {
 public:
  sc_core::sc_in<std::uint32_t> seed_i{"seed_i"};
  sc_core::sc_in<bool> flush_i{"flush_i"};
  // Towards the LPEs, by node
  sc_core::sc_vector<sc_core::sc_in<pkg::Up>> up_i{"up_i"};
  sc_core::sc_vector<sc_core::sc_out<pkg::Down>> down_o{"down_o"};
  // Towards the LSEs, by node
  sc_core::sc_vector<sc_core::sc_out<pkg::Up>> up_o{"up_o"};
  sc_core::sc_vector<sc_core::sc_in<pkg::Down>> down_i{"down_i"};
  sc_core::sc_out<bool> busy_o{"busy_o"};

  // Throws std::invalid_argument unless `nodes` is a power of two from 1 to 256.
  BanyanModule(const sc_core::sc_module_name& instance, Models& models, int nodes,
               const ReMaker& make_re = {});

  // Stage by stage.
  [[nodiscard]] const std::vector<std::unique_ptr<ReInterface>>& res() const { return res_; }

 private:
  using SC_CURRENT_USER_MODULE = BanyanModule;

  void connect(ReInterface& re, int stage, int row);
  void spread_seed();
  void gather_busy();
  void pass_through();

  Wiring wiring_;
  // The links between two stages, by their numbers in Wiring, less N.
  sc_core::sc_vector<sc_core::sc_signal<pkg::Up>> ups_{"up"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::Down>> downs_{"down"};
  sc_core::sc_vector<sc_core::sc_signal<std::uint16_t>> seeds_{"seed"};
  sc_core::sc_vector<sc_core::sc_signal<bool>> busy_{"busy"};
  std::vector<std::unique_ptr<ReInterface>> res_;
};

}  // namespace limp
