// Shows the firmware's `FILE:LINE:COLUMN: message` lines, with each file's name for its number.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace limp {

// In the order in which the machine reads them.
struct SourceTexts {
  std::vector<std::string> names;
  std::vector<std::string> texts;
  std::size_t first_line = 1;  // of a text that is cut from a longer one
};

// One of those lines as the user sees it. An error is followed by its source line and a caret.
std::string render_diagnostic(const std::string& line, const SourceTexts& sources);

class Diagnostics {
 public:
  explicit Diagnostics(SourceTexts sources) : sources_(std::move(sources)) {}

  void write(char byte);
  void write(std::string_view bytes);

  // Shows an unfinished line. The next run reads the same program, and its repeats of what has
  // been shown are dropped.
  void end_run();

 private:
  void end_line();

  SourceTexts sources_;
  std::string line_;
  std::vector<std::string> lines_;  // of this run
  std::vector<std::string> shown_;  // by the run before
};

}  // namespace limp
