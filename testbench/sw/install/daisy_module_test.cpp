#include "systemc/daisy_module.h"

#include <string>
#include <vector>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

using Catch::Contains;
using sc_core::SC_MS;
using sc_core::SC_NS;
using sc_core::sc_start;
using sc_core::sc_time;
using sc_core::sc_time_stamp;
using Fifo = sc_core::sc_fifo<int>;

constexpr int kLargeDepth = 1000;

// A kernel elaborates once, so each test has its own. Like a program's, it is never destroyed:
// SystemC 3.0 crashes on destroying one in which a thread still waits.
struct Testbench {
  Testbench() { sc_core::sc_curr_simcontext = new sc_core::sc_simcontext; }
};

// The end of the stream is shown as $.
std::string drain(Fifo& fifo) {
  std::string text;
  for (int symbol = 0; fifo.nb_read(symbol);) {
    text += symbol == DaisyModule::kEnd ? '$' : static_cast<char>(symbol);
  }
  return text;
}

TEST_CASE_METHOD(Testbench, "the module takes run_rtl's cycles, each of the given length") {
  const std::string program = "[add:[1 2] mpy:[3 4]]";
  RunConfig config;
  config.nodes = 2;
  std::vector<sc_time> expected;
  std::vector<sc_time> seen;
  const sc_time cycle(20, SC_NS);
  RtlOptions options;
  options.observer = [&](const Transfer& transfer) {
    expected.push_back(cycle * static_cast<double>(transfer.cycle));
    seen.push_back(sc_time_stamp());
  };
  DaisyModule machine("machine", program, config, options, cycle);
  Fifo screen(kLargeDepth);
  sc_core::sc_signal<bool> done;
  machine.screen(screen);
  machine.done(done);
  sc_start();

  DaisyDevice device(program);
  const std::uint64_t cycles = run_rtl(config, firmware_image(), device).stats.cycles;
  CHECK(drain(screen) == "[3 12]\n$");
  CHECK(done.read());
  CHECK(machine.finish().stats.cycles == cycles);
  CHECK(sc_time_stamp() == cycle * static_cast<double>(cycles));
  CHECK_FALSE(seen.empty());
  CHECK(seen == expected);
}

TEST_CASE_METHOD(Testbench, "a machine that waits for input sleeps until it comes") {
  DaisyModule machine("machine", "screen:console:\"\"");
  Fifo console;
  Fifo screen(kLargeDepth);
  machine.console(console);
  machine.screen(screen);
  sc_start(sc_time(1000, SC_MS));
  CHECK(drain(screen).empty());
  console.nb_write('a');
  console.nb_write(DaisyModule::kEnd);
  sc_start();
  CHECK(drain(screen) == "a[]\n$");
  CHECK(machine.finish().stats.cycles < 100'000);
}

TEST_CASE_METHOD(Testbench, "one machine feeds another through a FIFO of one byte") {
  DaisyModule first("first", "Sent = output:[5 issues:[1 22 333]]");
  DaisyModule second("second", "reverse:parses:input:2");
  Fifo between(1);
  Fifo screen(kLargeDepth);
  first.output[5](between);
  second.input[2](between);
  second.screen(screen);
  sc_start();
  CHECK(drain(screen) == "[333 22 1]\n$");
  CHECK(first.finish().ending == Ending::kHalted);
  CHECK(second.finish().ending == Ending::kHalted);
}

TEST_CASE_METHOD(Testbench, "a full output stops the clock, and finish ends an endless run") {
  DaisyModule machine("machine", "rec:[F \\N.[N ! F:inc:N] F:0]");
  Fifo screen(4);
  machine.screen(screen);
  sc_start(sc_time(1000, SC_MS));
  CHECK(drain(screen) == "[0 1");
  sc_start(sc_time(1000, SC_MS));
  CHECK(drain(screen) == " 2 3");
  const RunResult result = machine.finish();
  CHECK(result.ending == Ending::kInterrupted);
  CHECK(result.stats.cycles < 100'000);
}

TEST_CASE_METHOD(Testbench, "a silent endless program leaves the testbench its time") {
  DaisyModule machine("machine", "rec:[F \\N.F:N F:0]");
  sc_start(sc_time(300'000, SC_NS));
  const std::uint64_t cycles = machine.finish().stats.cycles;
  CHECK(cycles >= 30'000);
  CHECK(cycles <= 30'000 + 8192);
}

TEST_CASE_METHOD(Testbench, "a syntax error is a warning and status 2") {
  const int before = sc_core::sc_report_handler::get_count(sc_core::SC_WARNING);
  DaisyModule machine("machine", "[1 2>");
  sc_start();
  CHECK(machine.finish().status == 2);
  CHECK(sc_core::sc_report_handler::get_count(sc_core::SC_WARNING) == before + 1);
}

TEST_CASE_METHOD(Testbench, "a machine that cannot be built says why") {
  RunConfig config;
  config.nodes = 3;
  DaisyModule machine("machine", "1", config);
  CHECK_THROWS_WITH(machine.finish(), Contains("call sc_start first"));
  CHECK_THROWS_WITH(sc_start(), Contains("nodes must be a power of two, not 3"));
}

TEST_CASE_METHOD(Testbench, "an input that is not a byte is an error that names the port") {
  DaisyModule machine("machine", "input:1");
  Fifo input;
  machine.input[1](input);
  input.nb_write(-61);
  CHECK_THROWS_WITH(sc_start(), Contains("machine.input_1 got -61"));
}

}  // namespace
}  // namespace limp::test
