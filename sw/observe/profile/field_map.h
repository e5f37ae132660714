// What the host remembers of each field of the machine's cells.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "sw/observe/profile/commands.h"

namespace limp::profile {

using FieldId = std::uint64_t;

inline FieldId field_id(const pkg::Address& cell, pkg::Side side) {
  return FieldId{id_of(cell)} << 1 | side;
}
inline FieldId field_id(const pkg::Context& place) { return field_id(place.address, place.side); }

// It grows as far as each LSE's store has been used, and references to its entries last.
template <typename Entry>
class FieldMap {
 public:
  Entry& operator[](FieldId field) {
    std::deque<Entry>& store = stores_[field / kFieldsInStore];
    const std::size_t offset = field % kFieldsInStore;
    if (offset >= store.size()) store.resize(offset + 1);
    return store[offset];
  }

  void clear(const pkg::Address& cell) {
    for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
      (*this)[field_id(cell, side)] = {};
    }
  }

  [[nodiscard]] const std::vector<std::deque<Entry>>& stores() const { return stores_; }

 private:
  static constexpr FieldId kFieldsInStore = FieldId{2} << pkg::kOffsetBits;

  std::vector<std::deque<Entry>> stores_{std::size_t{1} << pkg::kNodeBits};
};

}  // namespace limp::profile
