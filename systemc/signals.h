// What lets limp_pkg's structs and enums travel on an sc_signal, and appear in sc_trace's files.
#pragma once

#include <ostream>
#include <string>
#include <systemc>
#include <type_traits>

#include "limp_pkg.h"

// Argument-dependent lookup finds these, so they stand with the types.
namespace limp::pkg {

template <typename Struct, int = Struct::kWidth>
std::ostream& operator<<(std::ostream& stream, const Struct& value) {
  const char* before = "{";
  value.for_each_field([&](const char* name, const auto& field, int /*width*/) {
    stream << before << name << ": " << field;
    before = ", ";
  });
  return stream << "}";
}

// Every enum of the package is an unsigned, and the trace file keeps its address.
template <typename Enum, std::enable_if_t<std::is_enum_v<Enum>, int> = 0>
void sc_trace(sc_core::sc_trace_file* file, const Enum& value, const std::string& name,
              int width = 8) {
  static_assert(std::is_same_v<std::underlying_type_t<Enum>, unsigned>);
  sc_core::sc_trace(file, reinterpret_cast<const unsigned&>(value), name, width);
}

// A struct becomes a scope, with a signal for each field.
template <typename Struct, int = Struct::kWidth>
void sc_trace(sc_core::sc_trace_file* file, const Struct& value, const std::string& name,
              int /*width*/ = 0) {
  value.for_each_field([&](const char* part, const auto& field, int width) {
    if constexpr (std::is_same_v<decltype(field), const bool&>) {
      sc_core::sc_trace(file, field, name + "." + part);
    } else {
      sc_trace(file, field, name + "." + part, width);
    }
  });
}

}  // namespace limp::pkg
