// Names for the machine's numbers, and the quoting that keeps a program's names text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "limp_pkg.h"
#include "sw/microcode/image.h"

namespace limp::observe {

// By value.
using Names = std::vector<std::string>;

// The members of one of limp_pkg's enums, without the word that they all begin with.
Names enum_names(const char* const* members, std::size_t count);
template <std::size_t Count>
Names enum_names(const char* const (&members)[Count]) {
  return enum_names(members, Count);
}

// A tag with no name of its own is named from the one before it, as in Job+1.
Names tag_names();
Names primitive_names();
// The function, of the firmware or a compiled program, that holds each microword.
Names function_names(const Image& image);

// The number itself, if it has no name.
std::string name_in(const Names& names, unsigned value);

// A JSON string. It holds nothing that would end a line, or command a terminal or turn its text
// round. `text` is UTF-8.
std::string quote(std::string_view text);

}  // namespace limp::observe
