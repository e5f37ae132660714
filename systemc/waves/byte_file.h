// A new file that remembers the first write that failed, and takes none after it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace limp {

class ByteFile {
 public:
  // A pipe is refused: a waveform's header is written last.
  explicit ByteFile(const std::string& path);
  ByteFile(const ByteFile&) = delete;
  ByteFile& operator=(const ByteFile&) = delete;
  ~ByteFile() { close(); }

  void append(std::string_view bytes) {
    overwrite(size_, bytes);
    size_ += bytes.size();
  }
  void overwrite(std::uint64_t at, std::string_view bytes);
  void close();

  // An errno, or 0.
  [[nodiscard]] int error() const { return error_; }

 private:
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
  int error_ = 0;
};

}  // namespace limp
