#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "testbench/support/catch.h"
#include "testbench/system/machine/runs.h"

namespace limp {
namespace {

// What GTKWave's own reader finds in an FST file.
struct Dump {
  explicit Dump(const std::string& fst) {
    const std::string vcd = fst + ".vcd";
    REQUIRE(std::system((LIMP_FST2VCD " '" + fst + "' > '" + vcd + "'").c_str()) == 0);
    std::ifstream file(vcd);
    for (std::string line; std::getline(file, line);) {
      if (line[0] == '$') declare(line);
      if (line[0] == '#') last_time = std::stoull(line.substr(1));
      if (line[0] == '1') ++rises_by_code[line.substr(1)];
    }
    std::filesystem::remove(vcd);
  }

  void declare(const std::string& line) {
    std::istringstream words(line);
    std::string keyword, kind, name, code, range;
    words >> keyword >> kind >> name;
    if (keyword == "$scope") scope += name + ".";
    if (keyword == "$upscope") scope.erase(scope.rfind('.', scope.size() - 2) + 1);
    if (keyword == "$var" && words >> code >> name >> range) {
      codes[scope + name + (range == "$end" ? "" : range)] = code;
    }
  }

  std::uint64_t rises(const std::string& signal) { return rises_by_code[codes.at(signal)]; }

  std::string scope;
  std::map<std::string, std::string> codes;
  std::map<std::string, std::uint64_t> rises_by_code;
  std::uint64_t last_time = 0;
};

RunConfig traced(int nodes) {
  RunConfig config = on_nodes(nodes);
  config.waves = LIMP_SCRATCH_DIR "/waveform_test.fst";
  return config;
}

}  // namespace

TEST_CASE("one waveform holds every element and every cycle, however the run ends") {
  RunConfig config = traced(4);
  const bool cut_short = GENERATE(false, true);
  if (cut_short) config.max_cycles = run_daisy(on_nodes(4), "inc:1").stats.cycles - 10;
  const Run run = run_daisy(config, "inc:1");
  REQUIRE(run.ending == (cut_short ? Ending::kCycleLimit : Ending::kHalted));

  Dump dump(config.waves);
  CHECK(dump.last_time == run.stats.cycles * 10 + 5);
  for (const std::string element : {"lpe0", "lpe3", "lse0", "lse3", "re0_0", "re1_1"}) {
    CHECK(dump.rises("limp." + element + ".clk_i") == run.stats.cycles + 1);
  }
  CHECK(dump.rises("limp.lpe0.up_o.valid") > 0);
  CHECK(dump.rises("limp.lse3.up_i.valid") > 0);

  config.waves.clear();
  CHECK(run_daisy(config, "inc:1").figures() == run.figures());
}

TEST_CASE("every signal of the GTKWave save file is in a one-node waveform") {
  RunConfig config = traced(1);
  config.max_cycles = 1;
  run_daisy(config, "1");
  const Dump dump(config.waves);
  std::ifstream save_file(LIMP_WAVES_DIR "/node0.gtkw");
  int signals = 0;
  for (std::string line; std::getline(save_file, line);) {
    if (line.rfind("limp.", 0) != 0) continue;
    CAPTURE(line);
    CHECK(dump.codes.count(line) == 1);
    ++signals;
  }
  CHECK(signals > 10);
}

TEST_CASE("a waveform that cannot be written is an error that names the file") {
  RunConfig config = on_nodes(1);
  config.waves = LIMP_SCRATCH_DIR "/no such folder/a.fst";
  CHECK_THROWS_WITH(run_daisy(config, "1"), Catch::Contains("no such folder/a.fst: No such file"));
}

TEST_CASE("a waveform of an element that the machine lacks is refused") {
  RtlOptions options;
  options.waveform.elements = {"lpe0", "lpe1"};
  CHECK_THROWS_AS(run_daisy(traced(1), "1", options), std::invalid_argument);
}

}  // namespace limp
