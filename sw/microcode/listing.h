// Shows a control store to a person (docs/design/microcode.md).
#pragma once

#include <cstddef>
#include <iosfwd>
#include <map>
#include <string>

#include "sw/microcode/image.h"

namespace limp {

// One line for each word, with its C++ file and line, under a heading for each function.
void print_listing(const Image& image, std::ostream& out);

// Texts by the names that an image's origins give them.
using SourceFiles = std::map<std::string, std::string>;

// The same for the last `count` words, which are a compiled program's. A word's source line stands
// above it, and an address outside its function comes with a name.
void print_program_listing(const Image& image, std::size_t count, const SourceFiles& files,
                           std::ostream& out);

}  // namespace limp
