#include "sw/command/run/syntax_check.h"

#include <algorithm>

#include "sw/engine/string_device.h"
#include "sw/host/exit_status.h"
#include "sw/native/native_engine.h"

namespace limp::command {
namespace {

class CheckingDevice : public DaisyDevice {
 public:
  using DaisyDevice::DaisyDevice;

  bool write(int port, pkg::Channel channel, char byte) override {
    if (channel == pkg::kChannelSignal && byte == pkg::kSignalEvaluationBegins) return false;
    return DaisyDevice::write(port, channel, byte);
  }
};

}  // namespace

SyntaxCheck check_syntax(const Sources& sources, const Bindings& bindings,
                         const std::atomic<bool>* interrupt) {
  if (!sources.refusal.empty()) return {true, false, sources.refusal};
  std::uint64_t bytes = 0;
  for (const std::string& text : sources.texts) bytes += text.size();
  RunConfig generous;
  generous.nodes = 4;
  generous.heap = std::min<std::uint64_t>(generous.heap + 16 * bytes, kMostCells);
  generous.processes = std::min<std::uint64_t>(generous.processes + 4 * bytes, kMostProcesses);
  generous.first_processes = 0;
  generous.interrupt = interrupt;

  CheckingDevice device(sources.texts, bindings);
  const RunResult result = run_native(generous, device);
  return {result.ending == Ending::kHalted && result.status == kExitBadInput,
          device.signals().find(static_cast<char>(pkg::kSignalIncomplete)) != std::string::npos,
          device.diagnostics()};
}

}  // namespace limp::command
