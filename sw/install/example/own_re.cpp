// Usage: own_re [CYCLES]
// A four-node machine whose switches are a behavioural model of our own, in place of the RTL's.
// They have queues without bound, and take so many cycles a hop. The first cycles go to own_re.vcd.
#include <array>
#include <deque>
#include <iostream>
#include <memory>
#include <optional>
#include <systemc>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/host_module.h"
#include "systemc/machine_module.h"

using namespace sc_core;
namespace pkg = limp::pkg;

// A stage of a sink: it holds a token from each of two suppliers, for either of two consumers.
template <typename Token>
class Reservoir {
 public:
  [[nodiscard]] bool has_room(int supplier) const { return !held_[supplier]; }
  [[nodiscard]] const std::optional<Token>& offer(int consumer) const {
    return held_[consumer ^ crossed_];
  }

  void step(std::array<bool, 2> wanted, const std::array<std::optional<Token>, 2>& supplied) {
    for (int supplier = 0; supplier < 2; ++supplier) {
      if (has_room(supplier)) {
        held_[supplier] = supplied[supplier];
      } else if (wanted[supplier ^ crossed_]) {
        held_[supplier].reset();
      }
    }
    // Turning now and then lets each consumer reach both suppliers.
    if (++age_ % 3 == 0) crossed_ ^= 1;
  }

  void empty() { held_ = {}; }

 private:
  std::array<std::optional<Token>, 2> held_;
  int crossed_ = 0;
  unsigned age_ = 0;
};

// The messages bound for one port, each with the cycle in which it may leave.
class Exit {
 public:
  void add(const pkg::Message& message, long due) { queue_.push_back({message, due}); }
  void clear() { queue_.clear(); }
  [[nodiscard]] bool is_empty() const { return queue_.empty(); }

  // Replaces the message that the port shows, if that has been taken.
  template <typename Link>
  void show(Link& link, bool is_ready, long now) {
    if (link.valid && is_ready && !queue_.empty()) queue_.pop_front();
    link.valid = !queue_.empty() && queue_.front().due <= now;
    link.message = link.valid ? queue_.front().message : pkg::Message{};
  }

 private:
  struct Delayed {
    pkg::Message message;
    long due;
  };
  std::deque<Delayed> queue_;
};

class IdealRe : public limp::ReInterface {
 public:
  IdealRe(const sc_module_name& instance, int hop_cycles)
      : ReInterface(instance), hop_cycles_(hop_cycles) {
    SC_METHOD(edge);
    sensitive << clk_i.pos();
    dont_initialize();
  }

 private:
  using SC_CURRENT_USER_MODULE = IdealRe;
  static constexpr unsigned kTopBit = pkg::kNodeBits - 1;

  void edge() {
    ++now_;
    for (int port = 0; port < 2; ++port) route(port);
    move_tokens();
    bool is_busy = false;
    for (int port = 0; port < 2; ++port) {
      if (!rst_ni.read()) {
        upward_[port].clear();
        downward_[port].clear();
      }
      drive(port);
      is_busy = is_busy || !upward_[port].is_empty() || !downward_[port].is_empty();
    }
    // A collection begins to mark only when no RE says that it holds a message.
    busy_o.write(is_busy);
  }

  // Going up, the route's lowest bit chooses the exit, and the entry is shifted in at the top.
  // Going down it is the reverse.
  void route(unsigned entry) {
    const long due = now_ + hop_cycles_ - 1;
    if (up_i[entry].read().valid && down_o[entry].read().ready) {
      pkg::Message message = up_i[entry].read().message;
      const unsigned exit = message.route & 1;
      message.route = message.route >> 1 | entry << kTopBit;
      upward_[exit].add(message, due);
    }
    if (down_i[entry].read().valid && up_o[entry].read().ready) {
      pkg::Message message = down_i[entry].read().message;
      const unsigned exit = message.route >> kTopBit;
      message.route = (message.route ^ exit << kTopBit) << 1 | entry;
      downward_[exit].add(message, due);
    }
  }

  // Fresh cells flow down to the LPEs, and free processes up to the LSEs.
  void move_tokens() {
    std::array<std::optional<pkg::Address>, 2> cells;
    std::array<std::optional<pkg::Process>, 2> processes;
    for (int port = 0; port < 2; ++port) {
      if (down_i[port].read().cell_valid) cells[port] = down_i[port].read().fresh_cell;
      if (up_i[port].read().process_valid) processes[port] = up_i[port].read().fresh_process;
    }
    cells_.step({up_i[0].read().cell_ready, up_i[1].read().cell_ready}, cells);
    processes_.step({down_i[0].read().process_ready, down_i[1].read().process_ready}, processes);
    if (flush_i.read() || !rst_ni.read()) {
      cells_.empty();
      processes_.empty();
    }
  }

  void drive(int port) {
    pkg::Up up = up_o[port].read();
    upward_[port].show(up, down_i[port].read().ready, now_);
    up.ready = true;
    up.cell_ready = cells_.has_room(port);
    up.process_valid = processes_.offer(port).has_value();
    up.fresh_process = processes_.offer(port).value_or(pkg::Process{});
    up_o[port].write(up);

    pkg::Down down = down_o[port].read();
    downward_[port].show(down, up_i[port].read().ready, now_);
    down.ready = true;
    down.process_ready = processes_.has_room(port);
    down.cell_valid = cells_.offer(port).has_value();
    down.fresh_cell = cells_.offer(port).value_or(pkg::Address{});
    down_o[port].write(down);
  }

  int hop_cycles_;
  long now_ = 0;
  std::array<Exit, 2> upward_;
  std::array<Exit, 2> downward_;
  Reservoir<pkg::Address> cells_;
  Reservoir<pkg::Process> processes_;
};

constexpr const char* kProgram = R"(
  Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]]
  Garbage = \N. if:[zero?:N [] nil?:[N N N N] 1 Garbage:dcr:N]
  [Fib:10 Fib:11 ! Garbage:500]
)";

int sc_main(int argc, char* argv[]) {
  const int hop_cycles = argc > 1 ? std::stoi(argv[1]) : 1;
  limp::RunConfig config;
  config.nodes = 4;
  config.heap = 512;

  sc_clock clock("clock", 10, SC_NS);
  sc_signal<bool> done("done");
  limp::MachineModule machine("machine", config, [&](const char* name, int /*stage*/, int /*row*/) {
    return std::make_unique<IdealRe>(name, hop_cycles);
  });
  limp::DaisyDevice device(kProgram);
  limp::HostModule host("host", machine, config, limp::firmware_image(), device);
  machine.clk_i(clock);
  host.clk_i(clock);
  host.done_o(done);

  sc_trace_file* const waves = sc_create_vcd_trace_file("own_re");
  sc_trace(waves, clock, "clock");
  machine.trace(waves);
  sc_start(100, SC_US);
  sc_close_vcd_trace_file(waves);
  while (!done.read()) sc_start(10, SC_US);

  const limp::RunResult result = host.finish();
  std::cout << device.output() << result.stats.cycles << " cycles and " << result.stats.collections
            << " collections\n";
  return result.ending == limp::Ending::kHalted ? result.status : 3;
}
