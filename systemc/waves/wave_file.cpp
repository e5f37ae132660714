#include "systemc/waves/wave_file.h"

#include <cstring>
#include <stdexcept>

#include "systemc/selection.h"
#include "systemc/waves/fst_writer.h"
#include "systemc/waves/vcd_writer.h"

namespace limp {
namespace {

std::unique_ptr<WaveWriter> writer_for(const std::string& path, ByteFile& file) {
  if (has_suffix(path, ".vcd")) return std::make_unique<VcdWriter>(file);
  return std::make_unique<FstWriter>(file);
}

}  // namespace

WaveFile::WaveFile(const std::string& path)
    : path_(path), file_(path), writer_(writer_for(path, file_)), reader_(*writer_) {
  if (has_failed()) throw std::runtime_error(failure());
}

void WaveFile::dump(std::uint64_t nanoseconds) {
  if (has_failed()) return;
  if (!tracer_.isOpen()) tracer_.open("waves");
  tracer_.dump(nanoseconds);
}

void WaveFile::finish() {
  if (tracer_.isOpen()) {
    tracer_.close();
    writer_->finish();
  }
  file_.close();
}

std::string WaveFile::failure() const {
  return "cannot write " + path_ + ": " + std::strerror(file_.error());
}

ssize_t WaveFile::write(const char* bytes, ssize_t count) {
  reader_.read({bytes, static_cast<std::size_t>(count)});
  return count;
}

}  // namespace limp
