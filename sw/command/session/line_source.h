// Where a session's lines come from.
#pragma once

#include <memory>
#include <string>

#include "sw/host/input_file.h"

namespace limp::command {

struct Line {
  enum Kind { kText, kInterrupted, kEnd } kind = kEnd;
  std::string text;  // without its line end
};

class LineSource {
 public:
  virtual ~LineSource() = default;
  // Blocks until there is a line, the input ends, or a signal interrupts.
  virtual Line read(const char* prompt) = 0;
};

// The terminal on standard input, with editing and history.
std::unique_ptr<LineSource> edited_lines();

// A pipe or a file, with no prompts. Its reads throw Failure.
std::unique_ptr<LineSource> plain_lines(InputFile& input);

}  // namespace limp::command
