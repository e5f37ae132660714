#include "systemc/daisy_module.h"

#include <array>
#include <climits>
#include <exception>
#include <functional>
#include <iostream>
#include <stdexcept>
#include <utility>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/coroutine.h"

namespace limp {
namespace {

template <typename Port>
int mask_of_bound(const sc_core::sc_vector<Port>& files) {
  int mask = 0;
  for (int number = 0; number < ports::kUserFiles; ++number) {
    if (files[number].size() != 0) mask |= 1 << number;
  }
  return mask;
}

}  // namespace

// The fast kernel knows nothing of SystemC's time. So it runs ahead as a coroutine, and leaves
// whatever touches the testbench as an errand, which the module's process does when the testbench's
// time has caught up.
class DaisyModule::Run : public DaisyDevice {
 public:
  explicit Run(DaisyModule& module)
      : DaisyDevice(module.program_,
                    Bindings{mask_of_bound(module.input), mask_of_bound(module.output)}),
        module_(module),
        engine_([this] { run_engine(); }) {
    connect(ports::kConsole, module.console, inputs_);
    connect(ports::kScreen, module.screen, outputs_);
    for (int number = 0; number < ports::kUserFiles; ++number) {
      connect(ports::input(number), module.input[number], inputs_);
      connect(ports::output(number), module.output[number], outputs_);
    }
  }
  ~Run() override { stop(); }

  // In the module's process.
  void follow() {
    while (engine_.resume()) {
      catch_up();
      if (!is_stopped_) errand_();
    }
    engine_cycles_ = result().stats.cycles;
    if (!is_stopped_) catch_up();
    if (!diagnostics().empty()) SC_REPORT_WARNING(module_.name(), diagnostics().c_str());
    if (module_.done.size() != 0) module_.done->write(true);
    end_outputs();
  }

  void stop() {
    is_stopped_ = true;
    engine_.resume();
  }

  const RunResult& result() const {
    if (thrown_) std::rethrow_exception(thrown_);
    return result_;
  }

  void begin(const Odometer& odometer) override { odometer_ = odometer; }

  std::optional<int> read(int port) override {
    if (inputs_.at(port) == nullptr) return DaisyDevice::read(port);
    return ask([this, port] { symbol_ = take(port); }) ? symbol_ : std::nullopt;
  }

  bool write(int port, pkg::Channel channel, char byte) override {
    if (channel != pkg::kChannelOutput) return DaisyDevice::write(port, channel, byte);
    const int to = port == ports::kRoot ? ports::kScreen : port;
    return ask([this, to, byte] {
      if (outputs_.at(to) != nullptr) {
        (*outputs_[to])->write(static_cast<unsigned char>(byte));
      } else if (to == ports::kScreen) {
        std::cout << byte;
      }
    });
  }

  // This bounds how far the engine runs ahead.
  bool flush() override {
    return ask([] {});
  }

  bool wait(PortSet listening) override {
    return ask([this, listening] {
      sc_core::sc_event_or_list arrivals;
      for (int port = 0; port < kMostPorts; ++port) {
        if (!listening[port]) continue;
        if ((*inputs_[port])->num_available() != 0) return;
        arrivals |= (*inputs_[port])->data_written_event();
      }
      sc_core::wait(arrivals);
    });
  }

 private:
  template <typename Port>
  static void connect(int number, Port& port, std::array<Port*, kMostPorts>& table) {
    if (port.size() != 0) table.at(number) = &port;
  }

  void run_engine() {
    try {
      RtlOptions options = module_.options_;
      if (options.observer) {
        options.observer = [this](const Transfer& transfer) {
          ask([this, transfer] { module_.options_.observer(transfer); });
        };
      }
      result_ = run_rtl(module_.config_, firmware_image(), *this, options);
      if (is_stopped_) result_.ending = Ending::kInterrupted;
    } catch (...) {
      thrown_ = std::current_exception();
    }
  }

  // From the engine. Returns false if the run is to stop. An errand that waits may outlast the
  // engine, so it must not refer to the engine's stack.
  bool ask(std::function<void()> errand) {
    if (is_stopped_) return false;
    errand_ = std::move(errand);
    engine_cycles_ = odometer_().cycles;
    engine_.yield();
    return !is_stopped_;
  }

  void catch_up() {
    const std::uint64_t behind = engine_cycles_ - std::exchange(cycles_waited_, engine_cycles_);
    if (behind != 0) sc_core::wait(sc_core::sc_time::from_value(module_.cycle_.value() * behind));
  }

  std::optional<int> take(int port) {
    Input& from = *inputs_[port];
    int symbol = 0;
    if (!from->nb_read(symbol)) return std::nullopt;
    if (symbol == kEnd) {
      inputs_[port] = nullptr;
    } else if (symbol < 0 || symbol > UCHAR_MAX) {
      throw std::invalid_argument(std::string(from.name()) + " got " + std::to_string(symbol) +
                                  ": expected a byte from 0 to 255, or DaisyModule::kEnd");
    }
    return symbol;
  }

  // An output that nobody empties must not keep the others from ending.
  void end_outputs() {
    while (true) {
      sc_core::sc_event_or_list room;
      for (Output*& to : outputs_) {
        if (to != nullptr && (*to)->nb_write(kEnd)) to = nullptr;
        if (to != nullptr) room |= (*to)->data_read_event();
      }
      if (room.size() == 0) return;
      sc_core::wait(room);
    }
  }

  DaisyModule& module_;
  // By the machine's port; null if unbound or ended.
  std::array<Input*, kMostPorts> inputs_{};
  std::array<Output*, kMostPorts> outputs_{};

  Odometer odometer_;
  std::uint64_t engine_cycles_ = 0;
  std::uint64_t cycles_waited_ = 0;
  std::function<void()> errand_;
  std::optional<int> symbol_;
  bool is_stopped_ = false;

  RunResult result_;
  std::exception_ptr thrown_;
  Coroutine engine_;
};

DaisyModule::DaisyModule(const sc_core::sc_module_name& instance, std::string program,
                         RunConfig config, RtlOptions options, const sc_core::sc_time& cycle)
    : sc_module(instance),
      console("console"),
      screen("screen"),
      input("input", ports::kUserFiles),
      output("output", ports::kUserFiles),
      done("done"),
      program_(std::move(program)),
      config_(std::move(config)),
      options_(std::move(options)),
      cycle_(cycle) {
  config_.kernel = Kernel::kFast;
  SC_THREAD(simulate);
}

DaisyModule::~DaisyModule() = default;

RunResult DaisyModule::finish() {
  if (!run_) throw std::logic_error(std::string(name()) + " has not run: call sc_start first");
  run_->stop();
  return run_->result();
}

void DaisyModule::simulate() {
  run_ = std::make_unique<Run>(*this);
  run_->follow();
}

}  // namespace limp
