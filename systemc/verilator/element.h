// The machine's elements as both kernels clock them, apart from which Verilated model is inside.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "limp_pkg.h"

class VerilatedContext;
class VerilatedVcdC;

namespace limp {

struct LpeTally;
struct LseTally;
class Element;

// One end of a link: a model's two ports, as packed words.
template <typename Out>
struct Socket {
  Element* owner = nullptr;
  const unsigned* out = nullptr;
  unsigned* in = nullptr;
};
using UpSocket = Socket<pkg::Up>;      // faces the LSEs
using DownSocket = Socket<pkg::Down>;  // faces the LPEs

// Neighbours may be clocked by different threads, so each has its own lines of the host's cache.
class alignas(64) Element {
 public:
  explicit Element(std::string name) : name_(std::move(name)) {}
  Element(const Element&) = delete;
  Element& operator=(const Element&) = delete;
  virtual ~Element() = default;

  [[nodiscard]] const std::string& name() const { return name_; }

  virtual void set_reset(bool asserted) = 0;
  // Returns whether an input changed.
  virtual bool set_control(const pkg::Control& /*control*/) { return false; }
  // Whether an element that was not active has become so by a change in its inputs. It may say so
  // without looking, if looking costs about as much as an edge.
  virtual bool is_roused() { return true; }
  // One rising edge, after which `active` and `status` are up to date.
  virtual void clock() = 0;
  // For waveforms: evaluates with the clock high (after an edge) or low.
  virtual void settle(bool /*clock_level*/) {}
  virtual void trace_into(VerilatedVcdC& /*file*/) {}

  // An edge with the same inputs would change some state.
  bool active = true;
  unsigned status = 0;  // a packed status_t

 private:
  std::string name_;
};

// An LPE or an LSE.
class Node : public Element {
 public:
  using Element::Element;
  virtual void configure(int node, const pkg::Config& config) = 0;
};

class Lpe : public Node {
 public:
  using Node::Node;
  virtual UpSocket socket() = 0;
  virtual void set_load(const pkg::Load& load) = 0;
  virtual void set_device(const pkg::DeviceIn& input) = 0;
  [[nodiscard]] virtual pkg::DeviceOut device() const = 0;
  [[nodiscard]] virtual pkg::LpeEvents events() const = 0;

  LpeTally* tally = nullptr;  // if set, each edge is counted there
};

class Lse : public Node {
 public:
  using Node::Node;
  virtual DownSocket socket() = 0;
  [[nodiscard]] virtual pkg::LseEvents events() const = 0;

  LseTally* tally = nullptr;
};

class Re : public Element {
 public:
  using Element::Element;
  virtual void set_seed(std::uint16_t seed) = 0;
  // Returns whether it changed.
  virtual bool set_flush(bool flush) = 0;
  virtual DownSocket lpe_side(int port) = 0;
  virtual UpSocket lse_side(int port) = 0;

  bool set_control(const pkg::Control& control) final {
    return set_flush(control.phase == pkg::kPhaseMark);
  }
};

// The supervisor's outputs.
struct Supervision {
  pkg::Control control;
  pkg::Outcome outcome = pkg::kOutcomeRunning;
  int result = 0;
  bool asleep = false;
};

class Supervisor : public Element {
 public:
  using Element::Element;
  // Returns whether it changed.
  virtual bool set_status(unsigned packed) = 0;

  Supervision outputs;  // up to date after each edge
};

// Makes the elements of one flavour.
class ElementFactory {
 public:
  virtual ~ElementFactory() = default;
  virtual std::unique_ptr<Lpe> lpe(const std::string& name) = 0;
  virtual std::unique_ptr<Lse> lse(const std::string& name) = 0;
  virtual std::unique_ptr<Re> re(const std::string& name) = 0;
  virtual std::unique_ptr<Supervisor> supervisor(const std::string& name) = 0;
};

std::unique_ptr<ElementFactory> fast_models(VerilatedContext& context);
// With assertions and tracing.
std::unique_ptr<ElementFactory> checked_models(VerilatedContext& context);

}  // namespace limp
