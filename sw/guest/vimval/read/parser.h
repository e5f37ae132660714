// Reads a source as a series of the shell's commands. A module is one.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "sw/guest/vimval/syntax.h"

namespace limp::guest::vimval {

struct Command {
  enum class Kind { kModule, kExpression, kDefine };

  Kind kind = Kind::kExpression;
  Function* function = nullptr;  // an expression is a module of no parameters
};

// The name of a kDefine, and of a module that has one, is its function's. Throws SourceError.
std::vector<Command> parse(std::string_view text, std::size_t source, Arena& arena);

}  // namespace limp::guest::vimval
