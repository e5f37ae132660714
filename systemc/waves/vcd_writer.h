// Writes a waveform as IEEE 1364's VCD.
#pragma once

#include <string>
#include <vector>

#include "systemc/waves/byte_file.h"
#include "systemc/waves/wave_writer.h"

namespace limp {

class VcdWriter final : public WaveWriter {
 public:
  explicit VcdWriter(ByteFile& file) : file_(file) {}

  void declare(const std::vector<Declaration>& hierarchy) override;
  void advance(std::uint64_t nanoseconds) override;
  void change(int signal, std::string_view bits) override;
  void finish() override;

 private:
  void append_code(int signal);

  ByteFile& file_;
  std::string text_;  // not yet written
  std::vector<bool> is_vector_;
};

}  // namespace limp
