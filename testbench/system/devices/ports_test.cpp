// Ports and their processes, on both engines.
#include <functional>
#include <string>
#include <vector>

#include "sw/engine/string_device.h"
#include "testbench/support/catch.h"
#include "testbench/system/devices/machines.h"

namespace limp::test {
namespace {

using ports::input;
using ports::output;

struct Machine {
  bool is_native = false;
  RunConfig config;

  RunResult run(Device& device) const {
    return is_native ? run_ports_natively(config, device) : run_rtl(config, ports_image(), device);
  }
};

// Small enough to collect often.
Machine rtl(int nodes, WaitPolicy wait = WaitPolicy::kQueue, Placement place = Placement::kLocal) {
  Machine machine;
  machine.config.nodes = nodes;
  machine.config.heap = nodes == 1 ? 96 : 64;
  machine.config.processes = 64;
  machine.config.wait = wait;
  machine.config.placement = place;
  machine.config.assertions = true;
  machine.config.max_cycles = 1'000'000;
  return machine;
}

Machine each_machine() {
  return GENERATE(Machine{true, rtl(1).config}, rtl(1), rtl(4),
                  rtl(4, WaitPolicy::kPoll, Placement::kSink));
}

// Does what a test likes each time the machine sleeps.
struct Host : DaisyDevice {
  explicit Host(Scenario scenario, const Bindings& bindings = {})
      : DaisyDevice(std::string(1, scenario), bindings) {}

  bool flush() override {
    flushed = output();
    return true;
  }
  bool wait(PortSet listening) override {
    ++waits;
    return on_wait(listening);
  }

  std::function<bool(PortSet)> on_wait = [](PortSet) { return false; };
  int waits = 0;
  std::string flushed;
};

std::string digits(std::size_t count) {
  std::string text;
  while (text.size() < count) text += static_cast<char>('0' + text.size() % 10);
  return text;
}

TEST_CASE("an output finishes while others write for ever, and all advance") {
  Host host(kServe, {0, 0b0111, 0});
  const Machine machine = each_machine();
  const RunResult result = machine.run(host);
  CAPTURE(result.detail, machine.config.nodes, machine.config.placement);
  CHECK(result.ending == Ending::kHalted);
  CHECK(result.stats.collections > 2);
  CHECK(host.output(output(1)) == digits(kFiniteDigits));
  // A port whose suspensions share an LPE with the stars goes slower.
  CHECK(host.output(output(0)).size() > kFiniteDigits / 10);
  CHECK(host.output(output(0)) == digits(host.output(output(0)).size()));
  CHECK(host.output(output(2)).size() > kFiniteDigits);
  CHECK(host.waits == 0);
}

TEST_CASE("six inputs reach six outputs whole, through collections") {
  Host host(kServe, {0b111111, 0b111111, 1});
  std::vector<std::string> texts(ports::kUserFiles);
  for (int number = 0; number < ports::kUserFiles; ++number) {
    for (int at = 0; at < 100; ++at) texts[number] += static_cast<char>(at * 7 + number);
    host.feed(input(number), texts[number]);
  }
  const RunResult result = each_machine().run(host);
  CAPTURE(result.detail);
  CHECK(result.ending == Ending::kHalted);
  CHECK(result.status == 1);
  CHECK(result.stats.collections > 2);
  for (int number = 0; number < ports::kUserFiles; ++number) {
    CHECK(host.output(output(number)) == texts[number]);
  }
}

TEST_CASE("a process that waits for input stops no other, and the machine then sleeps") {
  Host host(kServe, {0b01, 0b11, 0});
  host.hold_open(input(0));
  host.on_wait = [&](PortSet listening) {
    CHECK(listening == PortSet().set(input(0)));
    CHECK(host.flushed == "r");
    CHECK(host.output(output(1)) == digits(kFiniteDigits));
    CHECK(host.output(output(0)) == std::string(host.waits - 1, 'k'));
    host.feed(input(0), "k");
    host.hold_open(input(0), host.waits < 3);
    return true;
  };
  const RunResult result = each_machine().run(host);
  CHECK(result.ending == Ending::kHalted);
  CHECK(result.stats.collections > 2);
  CHECK(host.waits == 3);
  CHECK(host.output(output(0)) == "kkk");
}

TEST_CASE("input that comes while the machine is busy is taken without a sleep") {
  struct Late : Host {
    using Host::Host;
    std::optional<int> read(int port) override {
      if (port != 0 && ++tries % 3 != 0) return std::nullopt;
      return Host::read(port);
    }
    int tries = 0;
  } host(kServe, {0b10, 0b11, 0});
  host.feed(input(1), "ab");
  CHECK(each_machine().run(host).ending == Ending::kHalted);
  CHECK(host.output(output(1)) == "ab");
  CHECK(host.waits == 0);
}

TEST_CASE("no cycles pass while the machine sleeps") {
  const Machine machine = each_machine();
  const auto cycles_after = [&](int waits) {
    Host host(kConsole);
    host.hold_open(ports::kConsole);
    host.on_wait = [&](PortSet) {
      host.hold_open(ports::kConsole, host.waits < waits);
      return true;
    };
    const RunResult result = machine.run(host);
    CHECK(result.ending == Ending::kHalted);
    CHECK(host.waits == waits);
    return result.stats.cycles;
  };
  CHECK(cycles_after(1) == cycles_after(1000));
}

TEST_CASE("a sleep ends at an interrupt, or as stuck if no input will ever come") {
  Machine machine = each_machine();
  std::atomic<bool> interrupt = false;
  machine.config.interrupt = &interrupt;
  Host host(kConsole);
  host.hold_open(ports::kConsole);
  CHECK(machine.run(host).ending == Ending::kStuck);
  CHECK(host.waits == 1);

  Host interrupted(kConsole);
  interrupted.hold_open(ports::kConsole);
  interrupted.on_wait = [&](PortSet) { return interrupt = true; };
  CHECK(machine.run(interrupted).ending == Ending::kInterrupted);
}

TEST_CASE("ports that wait only for fields are stuck, not asleep") {
  Host host(kWaitInVain);
  CHECK(each_machine().run(host).ending == Ending::kStuck);
  CHECK(host.waits == 0);
}

TEST_CASE("any output that closes ends the run") {
  Host host(kServe, {0, 0b11, 0});
  host.close_output_after(5, output(0));
  CHECK(each_machine().run(host).ending == Ending::kOutputClosed);
  CHECK(host.output(output(0)) == "01234");
}

TEST_CASE("a port whose process has ended can have another") {
  Host host(kReattach);
  CHECK(each_machine().run(host).ending == Ending::kHalted);
  CHECK(host.output(ports::kConsole) == "abc");
}

TEST_CASE("a port's misuse fails an assertion") {
  const Machine machine = each_machine();
  Host twice(kAttachTwice);
  CHECK_THAT(machine.run(twice).detail, Catch::Contains("a port"));
  Host absent(kAttachToNothing);
  CHECK_THAT(machine.run(absent).detail, Catch::Contains("a port that is not there"));
  Host portless(kPutWithoutPort);
  CHECK_THAT(machine.run(portless).detail, Catch::Contains("a process with no port"));
}

TEST_CASE("port p runs on LPE p modulo the number of nodes") {
  const int nodes = GENERATE(4, 16);
  Host host(kServe, {0b1000, 0b1000, 0});
  host.feed(input(3), "text");
  Machine machine = rtl(nodes);
  machine.config.lookahead = false;
  const RunResult result = machine.run(host);
  CHECK(host.output(output(3)) == "text");
  for (int node = 1; node < nodes; ++node) {
    const bool has_port = node == input(3) % nodes || node == output(3) % nodes;
    CHECK((result.stats.lpe[node].microwords > 0) == has_port);
  }
}

}  // namespace
}  // namespace limp::test
