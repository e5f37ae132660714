// Turns a file's bytes, however they arrive in pieces, into UTF-8 with no byte-order mark.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace limp {

// A program holds no NULs, so those of UTF-16 give it away even with no mark. Data may hold some.
enum class Content { kProgram, kData };

class TextDecoder {
 public:
  explicit TextDecoder(Content content) : content_(content) {}

  // Returns the text that these bytes complete, up to any fault. Bytes that are taken for UTF-8
  // pass unchecked, since the firmware's reader says where they are wrong.
  std::string decode(std::string_view bytes, bool is_last);

  // Why no more can be decoded, or empty.
  const std::string& fault() const { return fault_; }

 private:
  bool choose_encoding(bool is_last);
  std::string convert(bool is_last);

  Content content_;
  bool knows_encoding_ = false;
  std::string encoding_;  // iconv's name for it; empty for UTF-8
  std::unique_ptr<void, int (*)(iconv_t)> converter_{nullptr, iconv_close};
  std::string held_;      // not decoded yet
  std::size_t seen_ = 0;  // bytes in all
  std::string fault_;
};

}  // namespace limp
