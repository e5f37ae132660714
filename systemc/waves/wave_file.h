// An FST or VCD file that Verilated models trace into, and that knows when a write has failed.
//
// Verilator builds a model for one format only, and lets its user take over the file for VCD alone.
// So the models trace as VCD into a reader, which hands each change to the writer of either format.
#pragma once

#include <verilated_vcd_c.h>

#include <cstdint>
#include <memory>
#include <string>

#include "systemc/waves/byte_file.h"
#include "systemc/waves/vcd_reader.h"

namespace limp {

class WaveFile : private VerilatedVcdFile {
 public:
  // Creates the file, or throws std::runtime_error.
  explicit WaveFile(const std::string& path);
  ~WaveFile() override { finish(); }
  WaveFile(const WaveFile&) = delete;
  WaveFile& operator=(const WaveFile&) = delete;

  // Models join this before the first dump.
  VerilatedVcdC& tracer() { return tracer_; }
  void dump(std::uint64_t nanoseconds);
  void finish();

  [[nodiscard]] bool has_failed() const { return file_.error() != 0; }
  [[nodiscard]] std::string failure() const;

 private:
  bool open(const std::string& /*name*/) override { return true; }
  void close() override {}
  ssize_t write(const char* bytes, ssize_t count) override;

  std::string path_;
  ByteFile file_;
  std::unique_ptr<WaveWriter> writer_;
  VcdReader reader_;
  VerilatedVcdC tracer_{this};
};

}  // namespace limp
