// Joins the LPEs' ports to the host's Device.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "sw/engine/engine.h"
#include "systemc/host/counters.h"
#include "systemc/host/hardware.h"

namespace limp {

// The host takes every byte at once, and answers a request in the next cycle if it can. So input
// that is always there, as a file's is, gives the same cycles in every run.
class HostPorts {
 public:
  HostPorts(const RunConfig& config, Device& device, Hardware& hardware, Counters& counters);

  // During reset: makes ready to take bytes.
  void open();

  // After each edge. Returns false if an output has closed.
  bool exchange();

  // Asks the device again for the symbols that it lacked. Returns whether any came.
  bool retry();

  // While the supervisor says asleep: blocks until a symbol comes, or returns why the run ends.
  std::optional<Ending> sleep();

 private:
  // To one LPE that has ports.
  struct Connection {
    int node = 0;
    std::deque<pkg::DeviceIn> answers;
    bool offering = false;  // the LPE takes an answer at the coming edge

    [[nodiscard]] bool is_supplying() const { return offering || !answers.empty(); }
  };

  bool take(int port, const pkg::DeviceOut& sent);
  bool answer(int port);
  void offer(Connection& connection, bool has_room);

  const RunConfig& config_;
  Device& device_;
  Hardware& hardware_;
  Counters& counters_;
  std::vector<Connection> connections_;
  PortSet unanswered_;
};

}  // namespace limp
