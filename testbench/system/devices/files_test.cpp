// The command's device, on real files and FIFOs.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <iostream>
#include <string>

#include "sw/command/run/devices.h"
#include "sw/host/signals.h"
#include "testbench/support/catch.h"
#include "testbench/sw/command/child.h"
#include "testbench/system/devices/machines.h"

namespace limp::test {
namespace {

using namespace command;
using namespace std::string_literals;
using Catch::Contains;

class Descriptor {
 public:
  explicit Descriptor(int file) : file_(file) { REQUIRE(file >= 0); }
  Descriptor(const std::string& path, int flags)
      : Descriptor(open(path.c_str(), flags | O_NONBLOCK | O_NOCTTY, S_IRWXU)) {}
  ~Descriptor() { close(file_); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return file_; }
  void write(const std::string& bytes) const {
    REQUIRE(::write(file_, bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size()));
  }
  std::string read() const {
    std::array<char, 1 << 16> block{};
    return {block.data(), std::size_t(std::max(::read(file_, block.data(), block.size()), 0L))};
  }

 private:
  int file_;
};

// Replaces a standard stream for a while.
class Redirection {
 public:
  Redirection(int stream, const Descriptor& to) : stream_(stream), usual_(dup(stream)) {
    std::cout.flush();  // what the test runner has printed
    dup2(to.number(), stream);
  }
  ~Redirection() { dup2(usual_.number(), stream_); }
  Redirection(const Redirection&) = delete;
  Redirection& operator=(const Redirection&) = delete;

 private:
  int stream_;
  Descriptor usual_;
};

class Files {
 protected:
  std::string path(const std::string& name) const { return folder.path() / name; }
  std::string file(const std::string& name, const std::string& bytes) const {
    folder.write(name, bytes);
    return path(name);
  }
  std::string fifo(const std::string& name) const {
    REQUIRE(mkfifo(path(name).c_str(), S_IRWXU) == 0);
    return path(name);
  }

  FileDevice& device(Scenario scenario = kServe) {
    ignore_broken_pipes();
    device_.emplace(Sources{{{"scenario"}, {std::string(1, scenario)}}}, options, diagnostics_);
    device_->open_outputs(options);
    return *device_;
  }

  // Standard output goes to the file "stdout".
  RunResult run(Scenario scenario = kServe, bool is_native = true) {
    const Redirection out(STDOUT_FILENO, {path("stdout"), O_WRONLY | O_CREAT | O_TRUNC});
    FileDevice& files = device(scenario);
    RunResult result =
        is_native ? run_ports_natively({}, files) : run_rtl({}, ports_image(), files);
    files.finish();
    return result;
  }

  Folder folder;
  RunOptions options;

 private:
  Diagnostics diagnostics_{{}};
  std::optional<FileDevice> device_;
};

// What can be read now, with $ for the end.
std::string available(Device& device, int port) {
  std::string text;
  while (const auto symbol = device.read(port)) {
    if (*symbol == pkg::kSymbolEndOfInput) return text + "$";
    text += static_cast<char>(*symbol);
  }
  return text;
}

TEST_CASE_METHOD(Files, "bound files are copied whole, in the same cycles every run") {
  const bool is_native = GENERATE(true, false);
  options.inputs = {{0, file("a", "first\n")}, {2, file("b", "")}, {5, file("c", "last")}};
  options.outputs = {{0, file("x", "older and longer")}, {2, path("y")}, {5, path("z")}};
  const RunResult result = run(kServe, is_native);
  CHECK(result.ending == Ending::kHalted);
  CHECK(folder.read("x") + folder.read("y") + folder.read("z") == "first\nlast");
  CHECK(folder.read("stdout") == "r");
  CHECK(run(kServe, is_native).stats.cycles == result.stats.cycles);
}

TEST_CASE_METHOD(Files, "an input with a byte-order mark is plain UTF-8, however it is split") {
  const auto [bytes, text] = GENERATE(table<std::string, std::string>({
      {"\xef\xbb\xbfz\xc3\xa9", "z\xc3\xa9"},
      {"\xff\xfez\0\xe9\0\x3d\xd8\x00\xde"s, "z\xc3\xa9\xf0\x9f\x98\x80"},
      {"\xfe\xff\0z\0\xe9"s, "z\xc3\xa9"},
      {"\xff\xfe", ""},
      {"\xef\xbb", "\xef\xbb"},
      {"\xffz", "\xffz"},
  }));
  options.inputs = {{0, file("whole", bytes)}, {1, fifo("split")}};
  FileDevice& files = device();
  CHECK(available(files, ports::input(0)) == text + "$");

  std::string read = available(files, ports::input(1));
  {
    const Descriptor writer(path("split"), O_WRONLY);
    for (const char byte : bytes) {
      writer.write({byte});
      read += available(files, ports::input(1));
    }
  }
  CHECK(read + available(files, ports::input(1)) == text + "$");
  CHECK(available(files, ports::input(1)) == "$");
}

TEST_CASE_METHOD(Files, "malformed UTF-16 ends the run, and what came before it is written") {
  options.inputs = {{0, file("in", "\xff\xfeo\0k\0\x00\xdc"s)}};
  options.outputs = {{0, path("out")}};
  CHECK_THROWS_WITH(run(), Contains("/in: it starts as UTF-16 but is malformed at byte 6"));
  CHECK(folder.read("out") == "ok");
}

TEST_CASE_METHOD(Files, "a full disk on one output names it, and the others are whole") {
  options.outputs = {{0, "/dev/full"}, {1, path("out")}};
  FileDevice& files = device();
  files.write(ports::output(0), pkg::kChannelOutput, 'a');
  files.write(ports::output(1), pkg::kChannelOutput, 'b');
  CHECK_FALSE(files.flush());
  CHECK_THROWS_WITH(files.finish(), "cannot write to /dev/full: No space left on device");
  CHECK(folder.read("out") == "b");
}

TEST_CASE_METHOD(Files, "a FIFO whose reader is late or slow holds up no other output") {
  options.outputs = {{0, fifo("slow")}, {1, path("out")}};
  FileDevice& files = device();
  constexpr std::size_t kBytes = 200'000;
  bool open = true;
  for (std::size_t i = 0; i < kBytes; ++i) {
    open &= files.write(ports::output(0), pkg::kChannelOutput, 'a');
  }
  CHECK((open && files.write(ports::output(1), pkg::kChannelOutput, 'b') && files.flush()));
  CHECK(folder.read("out") == "b");
  {
    const Descriptor reader(path("slow"), O_RDONLY);
    std::string taken;
    while (taken.size() < kBytes && files.flush()) taken += reader.read();
    CHECK(taken == std::string(kBytes, 'a'));
  }
  CHECK_FALSE(files.flush());
  CHECK_NOTHROW(files.finish());
}

// One test, since the interrupt's flag stays set.
TEST_CASE_METHOD(Files, "a sleep blocks until a key comes, or Ctrl-C") {
  struct Counting : FileDevice {
    using FileDevice::FileDevice;
    bool wait(PortSet listening) override {
      ++waits;
      return FileDevice::wait(listening);
    }
    int waits = 0;
  };
  options.inputs = {{0, fifo("keys")}};
  options.outputs = {{0, path("out")}};
  const Descriptor held_open(path("keys"), O_RDWR);
  const Redirection out(STDOUT_FILENO, {path("stdout"), O_WRONLY | O_CREAT});
  Diagnostics diagnostics({});
  Counting files({{{"scenario"}, {std::string(1, kServe)}}}, options, diagnostics);
  files.open_outputs(options);
  RunConfig config;
  config.interrupt = &catch_interrupts();

  // Each step waits for output, which so must be flushed before the sleep.
  const Child user(folder, {"sh", "-c",
                            "until [ -s stdout ]; do sleep 0.02; done; printf k > keys;"
                            "until [ -s out ]; do sleep 0.02; done; sleep 0.1; kill -INT $PPID"});
  CHECK(run_rtl(config, ports_image(), files).ending == Ending::kInterrupted);
  CHECK(folder.read("out") == "k");
  CHECK(files.waits <= 2);
}

TEST_CASE_METHOD(Files, "the console reads standard input, and prompts only at a terminal") {
  {
    const Redirection in(STDIN_FILENO, {file("in", "piped\n"), O_RDONLY});
    run(kConsole);
  }
  CHECK(folder.read("stdout") == "piped\n");

  const Descriptor keyboard(posix_openpt(O_RDWR | O_NOCTTY));
  REQUIRE(unlockpt(keyboard.number()) == 0);
  const Descriptor terminal(ptsname(keyboard.number()), O_RDWR);
  keyboard.write("typed\n\x04");
  {
    const Redirection in(STDIN_FILENO, terminal);
    const Redirection err(STDERR_FILENO, {path("stderr"), O_WRONLY | O_CREAT});
    run(kConsole);
  }
  CHECK(folder.read("stdout") == "typed\n");
  CHECK(folder.read("stderr") == ">");
}

}  // namespace
}  // namespace limp::test
