#include "systemc/host_module.h"

#include <exception>
#include <stdexcept>
#include <utility>

#include "systemc/host/boot.h"
#include "systemc/host/host.h"
#include "systemc/host/limits.h"

namespace limp {
namespace {

// What the host writes takes a delta cycle to reach a signal, and another to reach the model.
constexpr int kSettlingDeltas = 2;

Crossing crossing_on(const pkg::Up& up, const pkg::Down& down) {
  Crossing crossing;
  if (up.valid && down.ready) crossing.up = up.message;
  if (down.valid && up.ready) crossing.down = down.message;
  return crossing;
}

void check_suits(const MachineModule& machine, const RunConfig& config) {
  if (machine.nodes() != config.nodes) {
    throw std::invalid_argument("the machine has " + std::to_string(machine.nodes()) +
                                " nodes, but its host is configured for " +
                                std::to_string(config.nodes));
  }
  if (flavour_for(config) == Models::Flavour::kChecked && !machine.models().are_checked()) {
    throw std::invalid_argument(
        "assertions and waveforms must be asked for in the machine's configuration too");
  }
  if (config.stall_percent != 0) {
    throw std::invalid_argument("only the fast kernel can stall links at random");
  }
}

}  // namespace

class HostModule::Driver final : private Hardware {
 public:
  Driver(MachineModule& machine, RunConfig config, const Image& image, Device& device,
         RtlOptions options)
      : machine_(machine),
        config_(std::move(config)),
        options_(std::move(options)),
        loads_(loads_of(image)),
        settings_("config", settings_of(config_, device)),
        seed_("seed", config_.seed),
        device_in_("device_in", config_.nodes),
        device_out_("device_out", config_.nodes),
        lpe_events_("lpe_events", config_.nodes),
        lse_events_("lse_events", config_.nodes),
        host_(config_, options_, device, *this, machine.models()) {
    loads_.resize(loads_.size() + kResetCycles);
    machine.rst_ni(rst_n_);
    machine.config_i(settings_);
    machine.seed_i(seed_);
    machine.load_i(load_);
    machine.device_i(device_in_);
    machine.device_o(device_out_);
    machine.asleep_o(asleep_);
    machine.outcome_o(outcome_);
    machine.result_o(result_);
    machine.phase_o(phase_);
    machine.lpe_events_o(lpe_events_);
    machine.lse_events_o(lse_events_);
  }

  // At a falling edge, and in the delta cycles that it asks for. Returns whether the run goes on.
  bool act() {
    try {
      if (deltas_left_ == 0) {
        follow_edge();
      } else if (--deltas_left_ == 0) {
        prepare_for_edge();
      }
    } catch (...) {
      // The kernel would turn it into a report of its own.
      thrown_ = std::current_exception();
      return false;
    }
    if (deltas_left_ != 0) sc_core::next_trigger(sc_core::SC_ZERO_TIME);
    return deltas_left_ != 0 || !host_.has_ended() || !rst_n_.read();
  }

  RunResult finish() {
    if (thrown_) std::rethrow_exception(thrown_);
    return host_.finish();
  }

 private:
  void follow_edge() {
    if (loaded_ == 0) host_.begin();
    if (loaded_ < loads_.size()) return load_.write(loads_[loaded_++]);
    if (rst_n_.read()) {
      count_events();
      host_.after_edge({machine_.control(), outcome_.read(), result_.read(), asleep_.read()});
    }
    rst_n_.write(true);
    deltas_left_ = kSettlingDeltas;
  }

  void prepare_for_edge() {
    if (host_.has_ended()) return;
    host_.before_edge();
    for (int node = 0; node < config_.nodes; ++node) {
      if (const auto sent = at_lpe(node).up) host_.counters().lpe(node).sent(sent->kind);
      if (const auto sent = at_lse(node).down) host_.counters().lse(node).sent(sent->kind);
    }
  }

  void count_events() {
    Counters& counters = host_.counters();
    for (int node = 0; node < config_.nodes; ++node) {
      counters.lpe(node).record(lpe_events_[node].read());
      counters.follow(node, lpe_events_[node].read());
    }
    for (int node = 0; node < config_.nodes; ++node) {
      counters.lse(node).record(lse_events_[node].read());
      counters.follow(lse_events_[node].read());
    }
  }

  [[nodiscard]] pkg::DeviceOut device(int node) const override { return device_out_[node].read(); }
  void set_device(int node, const pkg::DeviceIn& input) override { device_in_[node].write(input); }
  [[nodiscard]] bool is_busy() const override { return machine_.supervisor().status_i.read().busy; }

  [[nodiscard]] Crossing at_lpe(int node) const override {
    return crossing_on(machine_.lpe(node).up_o.read(), machine_.lpe(node).down_i.read());
  }
  [[nodiscard]] Crossing at_lse(int node) const override {
    return crossing_on(machine_.lse(node).up_i.read(), machine_.lse(node).down_o.read());
  }

  [[nodiscard]] std::vector<Element*> elements() const override {
    std::vector<Element*> elements = {machine_.supervisor().model()};
    for (int node = 0; node < config_.nodes; ++node) {
      elements.insert(elements.end(), {machine_.lpe(node).model(), machine_.lse(node).model()});
    }
    for (const auto& re : machine_.banyan().res()) {
      if (re->model() != nullptr) elements.push_back(re->model());
    }
    return elements;
  }

  void wake(Element& element) override { element.active = true; }

  MachineModule& machine_;
  RunConfig config_;
  RtlOptions options_;
  std::vector<pkg::Load> loads_;  // one for each cycle of reset

  sc_core::sc_signal<bool> rst_n_{"rst_n"};
  sc_core::sc_signal<pkg::Config> settings_;
  sc_core::sc_signal<std::uint32_t> seed_;
  sc_core::sc_signal<pkg::Load> load_{"load"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::DeviceIn>> device_in_;
  sc_core::sc_vector<sc_core::sc_signal<pkg::DeviceOut>> device_out_;
  sc_core::sc_signal<bool> asleep_{"asleep"};
  sc_core::sc_signal<pkg::Outcome> outcome_{"outcome"};
  sc_core::sc_signal<int> result_{"result"};
  sc_core::sc_signal<pkg::Phase> phase_{"phase"};
  sc_core::sc_vector<sc_core::sc_signal<pkg::LpeEvents>> lpe_events_;
  sc_core::sc_vector<sc_core::sc_signal<pkg::LseEvents>> lse_events_;

  Host host_;
  std::size_t loaded_ = 0;
  int deltas_left_ = 0;
  std::exception_ptr thrown_;
};

HostModule::HostModule(const sc_core::sc_module_name& instance, MachineModule& machine,
                       RunConfig config, const Image& image, Device& device, RtlOptions options)
    : sc_module(instance) {
  check_limits(config, image, device);
  check_suits(machine, config);
  driver_ = std::make_unique<Driver>(machine, std::move(config), image, device, std::move(options));
  SC_METHOD(act);
  sensitive << clk_i.neg();
  dont_initialize();
}

HostModule::~HostModule() = default;

RunResult HostModule::finish() { return driver_->finish(); }

void HostModule::act() {
  if (!done_o.read() && !driver_->act()) done_o.write(true);
}

}  // namespace limp
