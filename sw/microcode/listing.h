// Shows a control store to a person (docs/design/microcode.md).
#pragma once

#include <iosfwd>

#include "sw/microcode/image.h"

namespace limp {

// One line for each word, with its C++ file and line, under a heading for each function.
void print_listing(const Image& image, std::ostream& out);

}  // namespace limp
