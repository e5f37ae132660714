// Cuts F-lite text into tokens, and drops its comments.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sw/guest/source.h"

namespace limp::guest::flite {

struct Token {
  enum class Kind {
    kName,
    kConstructor,
    kOperator,
    kReserved,  // a keyword, a bracket or other punctuation
    kNumber,
    kString,
    kEnd,
  };

  Kind kind = Kind::kEnd;
  Position at;
  std::string text;
  std::int64_t number = 0;  // up to 2^31, which fits only after a minus
  std::u32string characters{};
  std::size_t indent = 0;  // its column, with a tab stop every 8
  bool starts_line = false;

  [[nodiscard]] bool is(std::string_view reserved) const {
    return kind == Kind::kReserved && text == reserved;
  }
};

// The last token is a kEnd. Throws SourceError.
std::vector<Token> tokens_of(std::string_view text, std::size_t source);

[[noreturn]] void refuse_haskell(const Position& at, const std::string& what,
                                 const std::string& advice = "");

}  // namespace limp::guest::flite
