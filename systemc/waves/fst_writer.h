// Writes a waveform in GTKWave's FST format. The libraries that Verilator carries for this differ
// from one version to the next, and none reports a write that failed.
//
// A file is a row of blocks, each a byte of type and a length: the header, the changes of one
// stretch of time after another, the signals' widths, and the hierarchy.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "systemc/waves/byte_file.h"
#include "systemc/waves/wave_writer.h"

namespace limp {

class FstWriter final : public WaveWriter {
 public:
  // It holds about so many bytes of changes in memory.
  explicit FstWriter(ByteFile& file, std::size_t stretch_bytes = 32 << 20)
      : file_(file), stretch_bytes_(stretch_bytes) {}

  void declare(const std::vector<Declaration>& hierarchy) override;
  void advance(std::uint64_t nanoseconds) override;
  void change(int signal, std::string_view bits) override;
  void finish() override;

 private:
  struct Signal {
    int width = 0;
    std::size_t first_bit = 0;    // in values_
    std::size_t last_change = 0;  // an index of times_
    std::string changes;          // in this stretch
  };

  void describe_signal(const Declaration& entry);
  [[nodiscard]] std::string header() const;
  void end_stretch();

  ByteFile& file_;
  std::size_t stretch_bytes_;
  std::vector<Signal> signals_;
  std::string hierarchy_;
  std::uint64_t scopes_ = 0;
  std::uint64_t names_ = 0;

  std::string values_;          // now: a character for each bit of each signal
  std::string opening_values_;  // of this stretch
  std::vector<std::uint64_t> times_;
  std::size_t pending_bytes_ = 0;
  std::uint64_t stretches_ = 0;
  std::uint64_t first_time_ = 0;
  std::uint64_t last_time_ = 0;
};

}  // namespace limp
