// Writes messages as the instruction objects of Johnson's report (section 4), such as
// [coax p1.3 2.17.head]. docs/guide/observing.md lists them.
#pragma once

#include <string>

#include "limp_pkg.h"
#include "sw/microcode/image.h"
#include "sw/observe/names.h"
#include "sw/observe/profile/attribution.h"

namespace limp::observe {

// LSE and offset: 2.17
std::string location(const pkg::Address& cell);
// 2.17.head
std::string context(const pkg::Context& place);

class Notation {
 public:
  // It asks `attribution` how literals are spelled.
  Notation(const Image& image, const profile::Attribution& attribution);

  [[nodiscard]] std::string kind(const pkg::Message& message) const;
  // The object, and after it the fields that the report's objects lack.
  [[nodiscard]] std::string transaction(const pkg::Message& message, bool is_from_lse) const;

 private:
  [[nodiscard]] std::string citation(const pkg::Citation& cited) const;
  [[nodiscard]] std::string stored(const pkg::Message& message) const;
  [[nodiscard]] std::string answer(const pkg::Message& message) const;
  [[nodiscard]] std::string replacement(const pkg::Message& message) const;
  [[nodiscard]] std::string suspension(const pkg::Message& message) const;

  const profile::Attribution& attribution_;
  Names kinds_;
  Names tags_;
  Names primitives_;
  Names functions_;
};

}  // namespace limp::observe
