// What the user is told of a run's ending.
#pragma once

#include <string>
#include <vector>

#include "sw/command/options/options.h"

namespace limp::command {

struct Verdict {
  int status = 0;
  std::string message;  // or empty
};

// `arguments` is the command line, for saying how to repeat a failure.
Verdict verdict_on(const RunResult& result, const RunOptions& options,
                   const std::vector<std::string>& arguments);

}  // namespace limp::command
