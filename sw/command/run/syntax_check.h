// Has the firmware's reader go through a text on the host, and evaluates none of it.
#pragma once

#include <atomic>
#include <string>

#include "sw/command/run/sources.h"
#include "sw/engine/bindings.h"

namespace limp::command {

struct SyntaxCheck {
  bool has_error = false;
  bool is_incomplete = false;  // more text could mend the error
  std::string diagnostics;     // as the firmware wrote them
};

// If even this runs out of room or is interrupted, it finds no error: the real run will say so.
SyntaxCheck check_syntax(const Sources& sources, const Bindings& bindings,
                         const std::atomic<bool>* interrupt);

}  // namespace limp::command
