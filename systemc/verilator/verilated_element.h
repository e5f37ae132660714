// The adapter around each Verilated element.
#pragma once

#include <verilated.h>

#include <array>
#include <cstring>
#include <string>
#include <utility>

#include "systemc/host/tallies.h"
#include "systemc/verilator/element.h"
#include "systemc/verilator/ports.h"
#include "systemc/verilator/rising_edge.h"

namespace limp {

static_assert(pkg::Status::kWords == 1);

// The file that builds a flavour with tracing specializes this for its models.
template <typename Model>
constexpr bool kCanTrace = false;

template <typename Base, typename Model>
class VerilatedElement : public Base {
 public:
  VerilatedElement(const std::string& name, VerilatedContext& context)
      : Base(name), model_(&context, name.c_str()) {}
  ~VerilatedElement() override { model_.final(); }

  void set_reset(bool asserted) final {
    model_.rst_ni = !asserted;
    this->active = true;
  }

  void settle(bool clock_level) final {
    model_.clk_i = clock_level;
    model_.eval();
  }

  void trace_into([[maybe_unused]] VerilatedVcdC& file) final {
    if constexpr (kCanTrace<Model>) model_.trace(&file, /*levels=*/99);
  }

 protected:
  Model& model() { return model_; }
  [[nodiscard]] const Model& model() const { return model_; }

 private:
  Model model_;
};

// What an LPE and an LSE have in common.
template <typename Base, typename Model>
class VerilatedNode : public VerilatedElement<Base, Model> {
 public:
  using VerilatedElement<Base, Model>::VerilatedElement;

  void configure(int node, const pkg::Config& config) final {
    this->model().node_i = node;
    drive(this->model().config_i, config);
  }

  bool set_control(const pkg::Control& control) final {
    drive(this->model().control_i, control);
    return true;
  }

  // The clock is high already, so this evaluates only the little that depends on the inputs.
  bool is_roused() final {
    this->settle(true);
    return this->model().active_o;
  }

 protected:
  // `out` and `in` are the link's ports, of the types Out and In.
  template <typename Out, typename In, typename Events>
  void clock_node(const unsigned* out, const unsigned* in) {
    if (pkg::get_bits(out, Out::kValidAt, 1) != 0 && pkg::get_bits(in, In::kReadyAt, 1) != 0 &&
        this->tally != nullptr) {
      this->tally->sent(pkg::Message::unpack(out, Out::kMessageAt).kind);
    }
    rising_edge(this->model());
    this->active = this->model().active_o;
    this->status = this->model().status_o;
    if (this->tally != nullptr) this->tally->record(sample<Events>(this->model().events_o));
  }
};

template <typename Model>
class VerilatedLpe final : public VerilatedNode<Lpe, Model> {
 public:
  using VerilatedNode<Lpe, Model>::VerilatedNode;

  // Inlining everything leaves the fields that nobody reads packed.
  [[gnu::flatten]] void clock() override {
    this->template clock_node<pkg::Up, pkg::Down, pkg::LpeEvents>(this->model().up_o.data(),
                                                                  this->model().down_i.data());
  }

  UpSocket socket() override {
    return {this, this->model().up_o.data(), this->model().down_i.data()};
  }
  void set_load(const pkg::Load& load) override { drive(this->model().load_i, load); }
  void set_device(const pkg::DeviceIn& input) override { drive(this->model().device_i, input); }
  [[nodiscard]] pkg::DeviceOut device() const override {
    return sample<pkg::DeviceOut>(this->model().device_o);
  }
  [[nodiscard]] pkg::LpeEvents events() const override {
    return sample<pkg::LpeEvents>(this->model().events_o);
  }
};

template <typename Model>
class VerilatedLse final : public VerilatedNode<Lse, Model> {
 public:
  using VerilatedNode<Lse, Model>::VerilatedNode;

  [[gnu::flatten]] void clock() override {
    this->template clock_node<pkg::Down, pkg::Up, pkg::LseEvents>(this->model().down_o.data(),
                                                                  this->model().up_i.data());
  }

  DownSocket socket() override {
    return {this, this->model().down_o.data(), this->model().up_i.data()};
  }
  [[nodiscard]] pkg::LseEvents events() const override {
    return sample<pkg::LseEvents>(this->model().events_o);
  }
};

template <typename Model>
class VerilatedRe final : public VerilatedElement<Re, Model> {
 public:
  using VerilatedElement<Re, Model>::VerilatedElement;

  void clock() override {
    rising_edge(this->model());
    this->active = this->model().active_o;
    this->status = unsigned{this->model().busy_o} << pkg::Status::kBusyAt;
  }

  void set_seed(std::uint16_t seed) override { this->model().seed_i = seed; }
  bool set_flush(bool flush) override {
    return std::exchange(this->model().flush_i, flush) != flush;
  }
  DownSocket lpe_side(int port) override {
    return {this, this->model().down_o[port].data(), this->model().up_i[port].data()};
  }
  UpSocket lse_side(int port) override {
    return {this, this->model().up_o[port].data(), this->model().down_i[port].data()};
  }
};

// It has no active_o. The model is so small that a copy of it shows when an edge changed nothing.
template <typename Model>
class VerilatedSupervisor final : public VerilatedElement<Supervisor, Model> {
 public:
  using VerilatedElement<Supervisor, Model>::VerilatedElement;

  void clock() override {
    Model& supervisor = this->model();
    rising_edge(supervisor);
    const void* state = supervisor.rootp;
    this->active = std::memcmp(last_state_.data(), state, last_state_.size()) != 0;
    std::memcpy(last_state_.data(), state, last_state_.size());
    this->outputs = {sample<pkg::Control>(supervisor.control_o),
                     static_cast<pkg::Outcome>(supervisor.outcome_o), supervisor.result_o,
                     supervisor.asleep_o != 0};
  }

  bool set_status(unsigned packed) override {
    return std::exchange(this->model().status_i, packed) != packed;
  }

 private:
  std::array<char, sizeof(*std::declval<Model>().rootp)> last_state_{};
};

template <typename LpeModel, typename LseModel, typename ReModel, typename SupervisorModel>
class VerilatedFactory final : public ElementFactory {
 public:
  explicit VerilatedFactory(VerilatedContext& context) : context_(context) {}

  std::unique_ptr<Lpe> lpe(const std::string& name) override {
    return make<VerilatedLpe<LpeModel>>(name);
  }
  std::unique_ptr<Lse> lse(const std::string& name) override {
    return make<VerilatedLse<LseModel>>(name);
  }
  std::unique_ptr<Re> re(const std::string& name) override {
    return make<VerilatedRe<ReModel>>(name);
  }
  std::unique_ptr<Supervisor> supervisor(const std::string& name) override {
    return make<VerilatedSupervisor<SupervisorModel>>(name);
  }

 private:
  template <typename Adapter>
  std::unique_ptr<Adapter> make(const std::string& name) {
    Verilated::threadContextp(&context_);
    auto element = std::make_unique<Adapter>(name, context_);
    element->settle(false);  // The first evaluation runs the initial blocks, and sees no edge.
    return element;
  }

  VerilatedContext& context_;
};

}  // namespace limp
