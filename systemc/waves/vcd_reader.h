// Reads the VCD text that Verilator's tracer makes, as it is made.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "systemc/waves/wave_writer.h"

namespace limp {

// It puts everything under the one scope `limp`, and leaves out scopes that hold nothing.
class VcdReader {
 public:
  explicit VcdReader(WaveWriter& writer) : writer_(writer) {}

  // The text may be cut anywhere.
  void read(std::string_view text);

 private:
  void read_line(std::string_view line);
  void read_declaration(std::string_view line);
  void change(std::string_view code, std::string_view bits);

  WaveWriter& writer_;
  std::string unfinished_;  // line
  bool is_in_header_ = true;
  std::vector<Declaration> hierarchy_;
  std::unordered_map<std::uint64_t, int> signals_;  // by code
};

}  // namespace limp
