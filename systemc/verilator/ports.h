// Moves limp_pkg's structs in and out of Verilated ports of any width.
#pragma once

#include <array>
#include <cstring>

#include "limp_pkg.h"

namespace limp {

// A port is an integer or an array of 32-bit words; on such a host both are the same bytes.
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

template <typename Struct, typename Port>
constexpr bool kFitsPort =
    sizeof(Port) * 8 >= Struct::kWidth && sizeof(Port) <= Struct::kWords * sizeof(unsigned);

template <typename Port, typename Struct>
void drive(Port& port, const Struct& value) {
  static_assert(kFitsPort<Struct, Port>);
  std::array<unsigned, Struct::kWords> words{};
  value.pack(words.data());
  std::memcpy(static_cast<void*>(&port), words.data(), sizeof(Port));
}

template <typename Struct, typename Port>
Struct sample(const Port& port) {
  static_assert(kFitsPort<Struct, Port>);
  std::array<unsigned, Struct::kWords> words{};
  std::memcpy(words.data(), &port, sizeof(Port));
  return Struct::unpack(words.data());
}

}  // namespace limp
