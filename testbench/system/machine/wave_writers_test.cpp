#include <cstdlib>
#include <fstream>
#include <iterator>
#include <map>
#include <random>
#include <sstream>

#include "systemc/waves/fst_writer.h"
#include "systemc/waves/vcd_reader.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

// A hash of every change, by the signal's first name, in an order that no format disturbs.
struct Digest : WaveWriter {
  void declare(const std::vector<Declaration>& hierarchy) override {
    for (const Declaration& entry : hierarchy) {
      if (entry.kind == Declaration::Kind::kSignal) names.try_emplace(entry.signal, entry.name);
    }
  }
  void advance(std::uint64_t nanoseconds) override { now = nanoseconds; }
  void change(int signal, std::string_view bits) override {
    std::size_t& hash = hashes[names.at(signal)];
    hash = hash * 31 + now + std::hash<std::string_view>()(bits);
  }
  void finish() override {}

  std::map<int, std::string> names;
  std::map<std::string, std::size_t> hashes;
  std::uint64_t now = 0;
};

}  // namespace

TEST_CASE("GTKWave reads back every change of an FST file of many stretches") {
  const std::string path = LIMP_SCRATCH_DIR "/wave_writers_test.fst";
  const std::vector<int> widths = {1, 1, 2, 5, 8, 9, 9, 64, 301, 3};
  std::vector<Declaration> hierarchy = {{Declaration::Kind::kScopeBegins, "top"}};
  for (int signal = 0; signal < static_cast<int>(widths.size()); ++signal) {
    const std::string name = signal == 3 ? "kind" : "s" + std::to_string(signal);
    hierarchy.push_back({Declaration::Kind::kSignal, name, widths[signal], signal});
  }
  hierarchy.push_back({Declaration::Kind::kSignal, "alias", widths[2], 2});
  hierarchy.emplace_back();

  Digest written;
  {
    ByteFile file(path);
    FstWriter fst(file, /*stretch_bytes=*/5000);
    const std::array<WaveWriter*, 2> writers = {&written, &fst};
    for (WaveWriter* writer : writers) writer->declare(hierarchy);
    std::mt19937 random(1);
    for (std::uint64_t time = 70; time < 20'000; time += 1 + random() % 9) {
      for (WaveWriter* writer : writers) writer->advance(time);
      // Signal 6 changes just as 5 does, and 9 only at the start.
      for (const int signal : {0, 1, 2, 3, 4, 5, 7, 8, 9}) {
        if (time != 70 && (signal == 9 || random() % (1 + signal * signal) != 0)) continue;
        std::string bits;
        for (int bit = 0; bit < widths[signal]; ++bit) bits += random() % 2 != 0 ? '1' : '0';
        for (WaveWriter* writer : writers) {
          writer->change(signal, bits);
          if (signal == 5) writer->change(6, bits);
        }
      }
    }
    fst.finish();
  }

  REQUIRE(std::system((LIMP_FST2VCD " -e '" + path + "' > '" + path + ".vcd'").c_str()) == 0);
  std::ifstream converted(path + ".vcd");
  const std::string text(std::istreambuf_iterator<char>(converted), {});
  Digest read;
  VcdReader reader(read);
  for (std::size_t at = 0; at < text.size(); at += 1000) reader.read(text.substr(at, 1000));
  CHECK(read.hashes.size() == widths.size());
  CHECK(read.hashes == written.hashes);
  CHECK(text.find(" MsgRsvp MsgAwait ") != std::string::npos);
}

}  // namespace limp
