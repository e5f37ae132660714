// Random Daisy programs that terminate.
#pragma once

#include <cstdint>
#include <string>

namespace limp::test {

// The same seed gives the same program on every host.
std::string generate_program(std::uint32_t seed);

struct RecursiveProgram {
  std::string text;    // a command to a line
  bool may_speculate;  // or else the order of its effects on cells would be open
};

// Recursive and higher-order functions over data structures, with wrong types and errons.
RecursiveProgram generate_recursive_program(std::uint32_t seed);

}  // namespace limp::test
