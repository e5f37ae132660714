// The functions that become Daisy in place. library.fl has the rest of the prelude.
#pragma once

#include <cstddef>
#include <string>

namespace limp::guest::flite {

struct Builtin {
  std::size_t arity;
  // With {0} and {1} for the arguments, each at most once, and {site} for where it failed.
  const char* daisy;
  const char* failure = nullptr;
};

// Or null.
const Builtin* builtin_named(const std::string& name);

// These two are builtins that the emitter treats by themselves.
inline constexpr const char* kDollar = "$";
inline constexpr const char* kError = "error";

}  // namespace limp::guest::flite
