#include <fcntl.h>
#include <unistd.h>

#include <iostream>
#include <new>
#include <string>
#include <variant>
#include <vector>

#include "sw/command/bench/bench.h"
#include "sw/command/options/options.h"
#include "sw/command/run/microcode.h"
#include "sw/command/run/run.h"
#include "sw/command/session/session.h"
#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"
#include "sw/host/signals.h"

namespace limp::command {
namespace {

// Or a file of the run's would take a closed stream's number. Writing to one still fails.
void reserve_standard_streams() {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

int show(const std::string& text) {
  Outputs outputs;
  outputs.write(outputs.standard(), text);
  outputs.finish();
  return kExitDone;
}

int perform(int argc, const char* const* argv) {
  const Invocation invocation = parse_command_line(argc, argv);
  if (const auto* options = std::get_if<RunOptions>(&invocation)) {
    return run(*options, std::vector<std::string>(argv + 1, argv + argc));
  }
  if (const auto* options = std::get_if<BenchOptions>(&invocation)) return run_benchmarks(*options);
  if (const auto* session = std::get_if<StartSession>(&invocation)) {
    return run_session(session->options, std::vector<std::string>(argv + 1, argv + argc));
  }
  if (const auto* action = std::get_if<Action>(&invocation)) return (*action)();
  if (const auto* shown = std::get_if<ShowText>(&invocation)) return show(shown->text);
  return list_microcode(std::get<ListMicrocode>(invocation).options);
}

}  // namespace
}  // namespace limp::command

int main(int argc, char** argv) {
  using namespace limp;
  using namespace limp::command;
  reserve_standard_streams();
  ignore_broken_pipes();
  try {
    return perform(argc, argv);
  } catch (const Failure& failure) {
    std::cerr << "limp: " << failure.what() << "\n";
    return failure.status();
  } catch (const std::bad_alloc&) {
    std::cerr << "limp: the host is out of memory; lower --heap, --processes or --nodes\n";
    return kExitOutOfStorage;
  }
}
