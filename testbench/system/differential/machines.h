// Which programs a differential test takes, and the machines that it runs them on.
#pragma once

#include <cstdint>
#include <string>

#include "sw/engine/engine.h"

namespace limp::test {

struct Seeds {
  std::uint32_t first;
  std::uint32_t count;
};

// LIMP_FULL=1 asks for the long run, and LIMP_PROGRAM=N for program N alone, or with
// LIMP_PROGRAMS=C for C programs from there.
Seeds seeds(std::uint32_t quick_count);

RunConfig large_config();

// Any size and policies, and usually so little storage that it collects.
RunConfig random_machine(std::uint32_t seed);

std::string describe(const RunConfig& config);

}  // namespace limp::test
