#include "systemc/waves/vcd_reader.h"

#include <charconv>
#include <sstream>

namespace limp {
namespace {

using Step = Declaration::Kind;

// A code is a few printable characters.
std::uint64_t key_of(std::string_view code) {
  std::uint64_t key = 0;
  for (const char digit : code) key = key << 7 | static_cast<unsigned char>(digit);
  return key;
}

}  // namespace

void VcdReader::read(std::string_view text) {
  for (auto end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    if (unfinished_.empty()) {
      read_line(text.substr(0, end));
    } else {
      read_line(unfinished_.append(text.substr(0, end)));
      unfinished_.clear();
    }
    text.remove_prefix(end + 1);
  }
  unfinished_ += text;
}

void VcdReader::read_line(std::string_view line) {
  if (is_in_header_) return read_declaration(line);
  if (line.empty()) return;
  if (line.front() == '#') {
    std::uint64_t time = 0;
    std::from_chars(line.data() + 1, line.data() + line.size(), time);
    writer_.advance(time);
  } else if (line.front() == 'b') {
    const auto space = line.find(' ');
    change(line.substr(space + 1), line.substr(1, space - 1));
  } else if (line.front() == '0' || line.front() == '1') {
    change(line.substr(1), line.substr(0, 1));
  }
}

void VcdReader::read_declaration(std::string_view line) {
  std::istringstream words{std::string(line)};
  std::string keyword;
  std::string type;
  words >> keyword >> type;
  if (hierarchy_.empty()) hierarchy_.push_back({Step::kScopeBegins, "limp"});
  if (keyword == "$scope") {
    words >> hierarchy_.emplace_back(Declaration{Step::kScopeBegins, ""}).name;
  } else if (keyword == "$upscope" && hierarchy_.back().kind == Step::kScopeBegins) {
    hierarchy_.pop_back();
  } else if (keyword == "$upscope") {
    hierarchy_.emplace_back();
  } else if (keyword == "$var") {
    Declaration& signal = hierarchy_.emplace_back(Declaration{Step::kSignal, ""});
    std::string code;
    words >> signal.width >> code >> signal.name;
    for (std::string range; words >> range && range != "$end";) signal.name += " " + range;
    signal.signal = signals_.try_emplace(key_of(code), signals_.size()).first->second;
  } else if (keyword == "$enddefinitions") {
    is_in_header_ = false;
    hierarchy_.emplace_back();
    writer_.declare(hierarchy_);
    hierarchy_ = {};
  }
}

void VcdReader::change(std::string_view code, std::string_view bits) {
  const auto found = signals_.find(key_of(code));
  if (found != signals_.end()) writer_.change(found->second, bits);
}

}  // namespace limp
