#include "testbench/sw/guest/run_guest.h"

#include <fstream>
#include <sstream>

#include "sw/engine/string_device.h"
#include "sw/guest/cursor.h"
#include "sw/guest/front_end.h"
#include "sw/guest/reports.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

std::string named(const std::string& report, const std::vector<guest::Source>& sources) {
  if (!guest::is_digit(report.front())) return report + "\n";
  return sources.at(std::stoul(report)).name + report.substr(report.find(':')) + "\n";
}

class GuestDevice : public DaisyDevice {
 public:
  GuestDevice(const std::string& daisy, const std::vector<guest::Source>& sources)
      : DaisyDevice(daisy, {0, 1 << guest::kReportOutput, 0}), sources_(sources) {}

  bool write(int port, pkg::Channel channel, char byte) override {
    if (port != ports::output(guest::kReportOutput)) return DaisyDevice::write(port, channel, byte);
    const auto report = reports_.write(channel == pkg::kChannelDiagnostic, byte);
    if (report) errors_ += named(*report, sources_);
    return true;
  }

  // With any complaint of the firmware's about the translation itself.
  std::string errors() const { return diagnostics() + errors_; }

 private:
  const std::vector<guest::Source>& sources_;
  guest::Reports reports_;
  std::string errors_;
};

}  // namespace

RunConfig guest_config(int nodes) {
  RunConfig config;
  config.nodes = nodes;
  config.heap = 1U << 16;
  config.processes = 1U << 13;
  config.max_cycles = 50'000'000;
  return config;
}

GuestRun run_translation(Engine engine, const std::string& daisy,
                         const std::vector<guest::Source>& sources, const RunConfig& config,
                         std::size_t output_limit) {
  GuestDevice device(daisy, sources);
  device.close_output_after(output_limit);
  const RunResult result = run_on(engine, config, device);
  return {result, device.output(), device.errors()};
}

GuestRun run_guest(Engine engine, const std::vector<guest::Source>& sources,
                   const RunConfig& config, std::size_t output_limit) {
  std::vector<std::string> names;
  names.reserve(sources.size());
  for (const guest::Source& source : sources) names.push_back(source.name);
  GuestRun refused;
  refused.result.status = 2;
  try {
    const guest::FrontEnd* const front_end = guest::choose_front_end(names);
    if (front_end == nullptr) throw guest::UsageError("no source has a guest's suffix");
    return run_translation(engine, guest::translate(*front_end, sources).text, sources, config,
                           output_limit);
  } catch (const guest::SourceError& error) {
    refused.errors = named(error.what(), sources);
  } catch (const guest::UsageError& error) {
    refused.errors = std::string(error.what()) + "\n";
  }
  return refused;
}

GuestRun run_and_compare(const std::vector<guest::Source>& sources, const RunConfig& config) {
  const GuestRun native = run_guest(Engine::kNative, sources, config);
  INFO("compiled: " << sources.back().text.substr(0, 2000));
  const GuestRun compiled = run_guest(Engine::kCompiled, sources, config);
  CHECK(compiled.result.ending == native.result.ending);
  CHECK(compiled.output == native.output);
  CHECK(compiled.errors == native.errors);
  CHECK(compiled.result.status == native.result.status);
  return native;
}

void check_guest(const std::vector<guest::Source>& sources, const std::string& output,
                 const std::string& errors, int status, const RunConfig& config) {
  for (const Engine engine : kEveryEngine) {
    INFO(name_of(engine) << ": " << sources.front().text);
    const GuestRun run = run_guest(engine, sources, config);
    CHECK(run.result.ending == Ending::kHalted);
    CHECK(run.output == output);
    CHECK(run.errors == errors);
    CHECK(run.result.status == status);
  }
}

guest::Source guest_example(const std::string& name) {
  const std::ifstream file(LIMP_EXAMPLES_DIR "/" + name);
  REQUIRE(file.is_open());
  std::ostringstream text;
  text << file.rdbuf();
  return {name, text.str()};
}

}  // namespace limp::test
