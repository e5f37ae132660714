// What the host sees of a machine between two edges, whichever kernel clocks it.
#pragma once

#include <optional>
#include <vector>

#include "limp_pkg.h"
#include "systemc/verilator/element.h"

namespace limp {

// The messages that cross a link at the coming edge.
struct Crossing {
  std::optional<pkg::Message> up;
  std::optional<pkg::Message> down;
};

class Hardware {
 public:
  virtual ~Hardware() = default;

  // An LPE's device port.
  [[nodiscard]] virtual pkg::DeviceOut device(int node) const = 0;
  virtual void set_device(int node, const pkg::DeviceIn& input) = 0;
  // Whether any element says so in its status.
  [[nodiscard]] virtual bool is_busy() const = 0;
  [[nodiscard]] virtual Crossing at_lpe(int node) const = 0;
  [[nodiscard]] virtual Crossing at_lse(int node) const = 0;

  // For a waveform: the Verilated elements, and a way to have one see the coming edge.
  [[nodiscard]] virtual std::vector<Element*> elements() const = 0;
  virtual void wake(Element& element) = 0;
};

}  // namespace limp
