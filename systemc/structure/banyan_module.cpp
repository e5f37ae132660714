#include "systemc/banyan_module.h"

#include <algorithm>
#include <string>

#include "systemc/host/limits.h"
#include "systemc/selection.h"

namespace limp {

BanyanModule::BanyanModule(const sc_core::sc_module_name& instance, Models& models, int nodes,
                           const ReMaker& make_re)
    : ClockedModule(instance), wiring_(nodes) {
  check_nodes(nodes);
  up_i.init(nodes);
  down_o.init(nodes);
  up_o.init(nodes);
  down_i.init(nodes);
  if (nodes == 1) {
    SC_METHOD(pass_through);
    sensitive << up_i[0] << down_i[0];
    return;
  }
  ups_.init(wiring_.links() - 2 * nodes);
  downs_.init(ups_.size());
  seeds_.init(static_cast<std::size_t>(wiring_.stages()) * wiring_.rows());
  busy_.init(seeds_.size());
  for (int stage = 0; stage < wiring_.stages(); ++stage) {
    for (int row = 0; row < wiring_.rows(); ++row) {
      const std::string child = re_name(stage, row);
      std::unique_ptr<ReInterface> re = make_re ? make_re(child.c_str(), stage, row) : nullptr;
      if (!re) re = std::make_unique<ReModule>(child.c_str(), models);
      connect(*re, stage, row);
      res_.push_back(std::move(re));
    }
  }
  SC_METHOD(spread_seed);
  sensitive << seed_i;
  SC_METHOD(gather_busy);
  for (const auto& busy : busy_) sensitive << busy;
}

void BanyanModule::connect(ReInterface& re, int stage, int row) {
  const int nodes = wiring_.nodes();
  re.clk_i(clk_i);
  re.rst_ni(rst_ni);
  re.flush_i(flush_i);
  re.seed_i(seeds_[res_.size()]);
  re.busy_o(busy_[res_.size()]);
  for (int port = 0; port < 2; ++port) {
    const int below = wiring_.link_below(stage, row, port);
    if (stage == 0) {
      re.up_i[port](up_i[below]);
      re.down_o[port](down_o[below]);
    } else {
      re.up_i[port](ups_[below - nodes]);
      re.down_o[port](downs_[below - nodes]);
    }
    const int above = wiring_.link_above(stage, row, port);
    if (stage == wiring_.stages() - 1) {
      re.up_o[port](up_o[wiring_.lse_on(above)]);
      re.down_i[port](down_i[wiring_.lse_on(above)]);
    } else {
      re.up_o[port](ups_[above - nodes]);
      re.down_i[port](downs_[above - nodes]);
    }
  }
}

void BanyanModule::spread_seed() {
  const int rows = wiring_.rows();
  for (int number = 0; number < static_cast<int>(seeds_.size()); ++number) {
    seeds_[number].write(wiring_.seed_of_re(seed_i.read(), number / rows, number % rows));
  }
}

void BanyanModule::gather_busy() {
  busy_o.write(std::any_of(busy_.begin(), busy_.end(), [](const auto& it) { return it.read(); }));
}

void BanyanModule::pass_through() {
  up_o[0].write(up_i[0].read());
  down_o[0].write(down_i[0].read());
}

}  // namespace limp
