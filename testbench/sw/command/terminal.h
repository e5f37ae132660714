// Runs a real program on a pseudo-terminal, and plays the person who sits at it.
#pragma once

#include <sys/types.h>

#include <string>

#include "testbench/sw/command/child.h"

namespace limp::test {

class Terminal {
 public:
  // The folder is the program's working folder, and holds its XDG state under `state`.
  Terminal(const Folder& folder, const Words& command);
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void type(const std::string& keys) const;
  // Returns what is shown up to the end of this text, less carriage returns. Throws, with what
  // was shown, if the text never comes.
  std::string await(const std::string& text);
  // Waits until the program sleeps. Returns the kernel's counts of its CPU time and its wakings.
  std::string usage_once_asleep() const;
  void signal(int number) const;
  // The exit status.
  int finish();

 private:
  bool read_more();

  pid_t pid_ = -1;
  int master_ = -1;
  std::string shown_;  // and not yet returned
};

}  // namespace limp::test
