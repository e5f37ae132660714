#include "sw/host/excerpt.h"

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <deque>
#include <optional>

namespace limp {
namespace {

constexpr std::string_view kIndent = "  ";
constexpr std::string_view kEllipsis = "...";
constexpr std::string_view kByteOrderMark = "\ufeff";
constexpr std::string_view kReplacement = "\ufffd";
constexpr std::size_t kMostColumns = 72;
constexpr std::size_t kMostColumnsBefore = 52;         // of a line that must be cut
constexpr std::size_t kMostGlyphs = 4 * kMostColumns;  // some take no column
constexpr std::size_t kTabStop = 8;

// Source is UTF-8 whatever the user's locale is.
class Utf8Locale {
 public:
  Utf8Locale() : previous_(uselocale(utf8())) {}
  ~Utf8Locale() { uselocale(previous_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  static locale_t utf8() {
    static locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
  }
  locale_t previous_;
};

// A character as it is shown.
struct Glyph {
  std::string_view text;
  std::size_t width;
};

// These would reorder the line, and so move the character from over its caret.
bool sets_direction(wchar_t character) {
  return (character >= 0x202A && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

Glyph take_glyph(std::string_view& line, std::size_t columns_before) {
  std::mbstate_t state{};
  wchar_t character = 0;
  const std::size_t length = std::mbrtowc(&character, line.data(), line.size(), &state);
  const bool is_valid = length != 0 && length <= line.size();
  const std::string_view bytes = line.substr(0, is_valid ? length : 1);
  line.remove_prefix(bytes.size());
  if (bytes == "\t") {
    const std::size_t width = kTabStop - columns_before % kTabStop;
    return {std::string_view("        ").substr(0, width), width};
  }
  const int width = is_valid && !sets_direction(character) ? wcwidth(character) : -1;
  return width < 0 ? Glyph{kReplacement, 1} : Glyph{bytes, static_cast<std::size_t>(width)};
}

std::optional<std::string_view> find_line(std::string_view text, std::size_t line) {
  if (line == 0) return std::nullopt;
  if (text.substr(0, kByteOrderMark.size()) == kByteOrderMark) {
    text.remove_prefix(kByteOrderMark.size());
  }
  for (; line > 1; --line) {
    const std::size_t end = text.find_first_of("\r\n");
    if (end == std::string_view::npos) return std::nullopt;
    text.remove_prefix(end + (text.substr(end, 2) == "\r\n" ? 2 : 1));
  }
  return text.substr(0, text.find_first_of("\r\n"));
}

// Some consecutive glyphs of a line.
struct Window {
  std::deque<Glyph> glyphs;
  std::size_t width = 0;
  bool is_cut = false;

  void add(const Glyph& glyph) {
    glyphs.push_back(glyph);
    width += glyph.width;
  }
  void keep_last(std::size_t columns) {
    for (; width > columns || glyphs.size() > kMostGlyphs; glyphs.pop_front()) {
      width -= glyphs.front().width;
      is_cut = true;
    }
  }
  void keep_first(std::size_t columns) {
    for (; width > columns; glyphs.pop_back()) {
      width -= glyphs.back().width;
      is_cut = true;
    }
  }
  std::string text() const {
    std::string all;
    for (const Glyph& glyph : glyphs) all += glyph.text;
    return all;
  }
};

}  // namespace

std::string excerpt(std::string_view text, std::size_t line, std::size_t column) {
  const std::optional<std::string_view> found = find_line(text, line);
  if (!found) return "";
  const Utf8Locale locale;
  std::string_view rest = *found;
  std::size_t columns = 0;

  Window before;
  for (; column > 1 && !rest.empty(); --column) {
    before.add(take_glyph(rest, columns));
    columns += before.glyphs.back().width;
    before.keep_last(kMostColumns);
  }
  Window after;
  while (!rest.empty() && after.width <= kMostColumns && after.glyphs.size() < kMostGlyphs) {
    after.add(take_glyph(rest, columns + after.width));
  }
  after.is_cut = !rest.empty();
  before.keep_last(
      std::max(kMostColumnsBefore, kMostColumns - std::min(kMostColumns, after.width)));
  after.keep_first(kMostColumns - before.width);

  const std::string lead = std::string(kIndent).append(before.is_cut ? kEllipsis : "");
  return lead + before.text() + after.text().append(after.is_cut ? kEllipsis : "") + "\n" +
         std::string(lead.size() + before.width, ' ') + "^\n";
}

}  // namespace limp
