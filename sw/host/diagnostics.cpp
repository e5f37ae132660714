#include "sw/host/diagnostics.h"

#include <charconv>
#include <iostream>
#include <utility>

#include "sw/host/excerpt.h"

namespace limp {
namespace {

// Takes a number and its colon.
bool take_field(std::string_view& text, std::size_t& number) {
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || rest == end || *rest != ':') return false;
  text.remove_prefix(rest + 1 - text.data());
  return true;
}

}  // namespace

std::string render_diagnostic(const std::string& line, const SourceTexts& sources) {
  std::string_view message = line;
  std::size_t file = 0;
  std::size_t row = 0;
  std::size_t column = 0;
  if (!take_field(message, file) || !take_field(message, row) || !take_field(message, column) ||
      file >= sources.names.size()) {
    return line + "\n";
  }
  std::string shown = sources.names[file] + ":" + std::to_string(sources.first_line + row - 1) +
                      ":" + std::to_string(column) + ":" + std::string(message) + "\n";
  if (message.rfind(" warning:", 0) != 0 && !sources.texts[file].empty()) {
    shown += excerpt(sources.texts[file], row, column);
  }
  return shown;
}

void Diagnostics::write(std::string_view bytes) {
  for (const char byte : bytes) write(byte);
}

void Diagnostics::write(char byte) {
  if (byte == '\n') {
    end_line();
  } else {
    line_ += byte;
  }
}

void Diagnostics::end_run() {
  if (!line_.empty()) end_line();
  shown_ = std::exchange(lines_, {});
}

void Diagnostics::end_line() {
  // A run that stops early may repeat only the start of a line.
  const bool is_repeat =
      lines_.size() < shown_.size() && shown_[lines_.size()].rfind(line_, 0) == 0;
  if (!is_repeat) std::cerr << render_diagnostic(line_, sources_);
  lines_.push_back(std::exchange(line_, {}));
}

}  // namespace limp
