// The host's side of limp_top's ports, for input that is always there.
#pragma once

#include <iterator>

#include "sw/engine/engine.h"
#include "systemc/verilator/ports.h"

namespace limp {

// After an edge: takes what each LPE sends, and answers a request for a symbol at once.
template <typename Top>
void serve_ports(Top& top, Device& device) {
  const int nodes = static_cast<int>(std::size(top.device_o));
  for (int node = 0; node < nodes; ++node) {
    const auto sent = sample<pkg::DeviceOut>(top.device_o[node]);
    const int port = static_cast<int>(sent.port) * nodes + node;
    pkg::DeviceIn supply;
    supply.ready = true;
    if (sent.valid && sent.channel == pkg::kChannelRequest) {
      supply.valid = true;
      supply.port = sent.port;
      supply.symbol = device.read(port).value();
    } else if (sent.valid) {
      device.write(port, sent.channel, static_cast<char>(sent.data));
    }
    drive(top.device_i[node], supply);
  }
}

}  // namespace limp
