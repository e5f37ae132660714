// UTF-8, on the port of the running process.
#pragma once

#include "firmware/dsi.h"

namespace daisy {

constexpr int kEndOfFile = -1;
constexpr int kEndOfInput = -2;
constexpr int kBadEncoding = -4;
constexpr int kReplacement = 0xFFFD;

// A sequence that is cut short has taken one symbol too many, which the result keeps.
constexpr int cut_short_by(int symbol) { return kBadEncoding - 1 - symbol; }
constexpr bool is_bad_encoding(int character) { return character <= kBadEncoding; }

// The symbol taken too many, or a negative number.
constexpr int surplus_of(int character) { return cut_short_by(character); }

// The code point that starts with this symbol, or one of the above.
int decode(int symbol);

void encode(limp::pkg::Channel channel, int code_point);

}  // namespace daisy
