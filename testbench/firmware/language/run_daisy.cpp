#include "testbench/firmware/language/run_daisy.h"

#include <sstream>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "sw/native/native_engine.h"
#include "systemc/rtl_engine.h"
#include "testbench/firmware/language/run_compiled.h"

namespace limp::test {

const char* name_of(Engine engine) {
  if (engine == Engine::kCompiled) return "compiled";
  return engine == Engine::kNative ? "native" : "rtl";
}

RunResult run_on(Engine engine, const RunConfig& config, Device& device) {
  if (engine == Engine::kCompiled) return run_compiled(config, device).result;
  static const Image image = firmware_image();
  return engine == Engine::kNative ? run_native(config, device) : run_rtl(config, image, device);
}

std::string entry(const std::string& text, std::uint32_t count) {
  std::string bytes;
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(count >> shift);
  return bytes + text;
}

Run run_session(Engine engine, const std::vector<std::string>& entries, const RunConfig& config) {
  DaisyDevice device(entries, {0, 0, ports::kFlagInteractive});
  const RunResult result = run_on(engine, config, device);
  return {result, device.output(), device.diagnostics(), device.signals()};
}

Run run_daisy(Engine engine, const std::vector<std::string>& files, const RunConfig& config,
              std::size_t output_limit) {
  DaisyDevice device(files);
  device.close_output_after(output_limit);
  const RunResult result = run_on(engine, config, device);
  return {result, device.output(), device.diagnostics(), device.signals()};
}

std::string with_open_names(const std::string& program) {
  return program + "\n%opener = ^[parses val]\n";
}

std::string with_unstable_primitives(const std::string& program) {
  std::istringstream names(
      "inc dcr neg zero? one? neg? pos? not nil? list? isNML? isIDE? isERR? head tail val let rec "
      "par set frons fix if seq cons and or same? add sub mpy div rem lt? le? eq? ne? ge? gt? xor "
      "lsh rsh arsh");
  std::string text = program + "\n";
  for (std::string name; names >> name;) text.append(name).append(" = 0\n");
  return text;
}

}  // namespace limp::test
