// What fills a store, by function.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace limp::storage {

enum Kind { kCells, kSuspensions, kFrames, kKindCount };

struct Holding {
  Kind kind;
  std::string function;
  std::uint64_t count;
};

// Of cells, or else of records.
using Census = std::vector<Holding>;

// A few lines on the largest holdings, or none if there is none.
std::string describe(Census census);

}  // namespace limp::storage
