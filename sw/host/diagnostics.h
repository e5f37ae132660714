// Shows the firmware's `FILE:LINE:COLUMN: message` lines, with each file's name for its number.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sw/command/run/sources.h"

namespace limp::command {

// One of those lines as the user sees it. An error is followed by its source line and a caret.
std::string render_diagnostic(const std::string& line, const Sources& sources);

class Diagnostics {
 public:
  explicit Diagnostics(Sources sources) : sources_(std::move(sources)) {}

  void write(char byte);
  void write(std::string_view bytes);

  // Shows an unfinished line. The next run reads the same program, and its repeats of what has
  // been shown are dropped.
  void end_run();

 private:
  void end_line();

  Sources sources_;
  std::string line_;
  std::vector<std::string> lines_;  // of this run
  std::vector<std::string> shown_;  // by the run before
};

}  // namespace limp::command
