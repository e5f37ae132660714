// Random Daisy programs that terminate.
#pragma once

#include <cstdint>
#include <string>

namespace limp::test {

// The same seed gives the same program on every host.
std::string generate_program(std::uint32_t seed);

}  // namespace limp::test
