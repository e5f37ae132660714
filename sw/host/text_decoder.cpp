#include "sw/host/text_decoder.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

namespace limp {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  const char* encoding;
};
// UTF-32LE's mark starts with UTF-16LE's, so it comes first.
constexpr std::array<Mark, 5> kMarks{{{"\xef\xbb\xbf"sv, ""},
                                      {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                      {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                      {"\xff\xfe"sv, "UTF-16LE"},
                                      {"\xfe\xff"sv, "UTF-16BE"}}};

bool is_plain(char byte) { return (byte >= ' ' && byte <= '~') || (byte >= '\t' && byte <= '\r'); }

// UTF-16 pairs each ASCII character with a NUL, always on the same side. One NUL in a file that
// is otherwise UTF-8 must not be taken for that.
const char* unmarked_encoding(std::string_view bytes) {
  constexpr std::size_t kSampleBytes = 4096;
  const std::size_t units = std::min(bytes.size(), kSampleBytes) / 2;
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t unit = 0; unit < units; ++unit) {
    const char first = bytes[2 * unit];
    const char second = bytes[2 * unit + 1];
    little += is_plain(first) && second == '\0' ? 1 : 0;
    big += first == '\0' && is_plain(second) ? 1 : 0;
  }
  const auto prevails = [units](std::size_t side, std::size_t other) {
    return side > 4 * other && 4 * side > units && (side > 1 || units == 1);
  };
  if (prevails(little, big)) return "UTF-16LE";
  return prevails(big, little) ? "UTF-16BE" : "";
}

}  // namespace

std::string TextDecoder::decode(std::string_view bytes, bool is_last) {
  if (!fault_.empty()) return "";
  held_ += bytes;
  seen_ += bytes.size();
  if (!knows_encoding_ && !choose_encoding(is_last)) return "";
  return encoding_.empty() ? std::exchange(held_, {}) : convert(is_last);
}

// Returns false while what has come may yet turn out to be a byte-order mark.
bool TextDecoder::choose_encoding(bool is_last) {
  for (const Mark& mark : kMarks) {
    if (held_.compare(0, mark.bytes.size(), mark.bytes) == 0) {
      held_.erase(0, mark.bytes.size());
      encoding_ = mark.encoding;
      return knows_encoding_ = true;
    }
    if (!is_last && mark.bytes.substr(0, held_.size()) == held_) return false;
  }
  if (content_ == Content::kProgram) encoding_ = unmarked_encoding(held_);
  return knows_encoding_ = true;
}

std::string TextDecoder::convert(bool is_last) {
  const std::string family = encoding_.substr(0, encoding_.size() - "LE"sv.size());
  if (!converter_) {
    iconv_t converter = iconv_open("UTF-8", encoding_.c_str());
    if (converter == reinterpret_cast<iconv_t>(-1)) {
      fault_ = "this host cannot decode " + family;
      return "";
    }
    converter_.reset(converter);
  }
  std::string text(held_.size() * 2, '\0');
  char* from = held_.data();
  char* to = text.data();
  std::size_t unread = held_.size();
  std::size_t room = text.size();
  iconv(converter_.get(), &from, &unread, &to, &room);
  // A character may be split between two pieces.
  if (unread != 0 && (errno != EINVAL || is_last)) {
    fault_ = "it starts as " + family + " but is malformed at byte " +
             std::to_string(seen_ - unread) + "; save it as UTF-8";
  }
  text.resize(text.size() - room);
  held_.erase(0, held_.size() - unread);
  return text;
}

}  // namespace limp
