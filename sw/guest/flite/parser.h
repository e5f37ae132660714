// Reads both dialects of F-lite with one grammar. Both functions throw SourceError.
#pragma once

#include <string_view>

#include "sw/guest/flite/syntax.h"

namespace limp::guest::flite {

Unit parse_unit(std::string_view text, std::size_t source);
Expr parse_expression(std::string_view text, std::size_t source);

}  // namespace limp::guest::flite
