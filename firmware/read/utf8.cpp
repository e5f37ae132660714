#include "firmware/read/utf8.h"

namespace daisy {
namespace {

constexpr int kLastCodePoint = 0x10FFFF;

// Refuses overlong forms, which fall below `least`, and surrogates.
[[gnu::noinline]] int decode_sequence(int bits, int continuations, int least) {
  for (; continuations > 0; --continuations) {
    const int symbol = dsi::get();
    if (symbol < 0x80 || symbol > 0xBF) return cut_short_by(symbol);
    bits = bits << 6 | (symbol & 0x3F);
  }
  const bool surrogate = bits >= 0xD800 && bits <= 0xDFFF;
  return bits < least || bits > kLastCodePoint || surrogate ? kBadEncoding : bits;
}

// Each continuation byte takes six bits, and leaves the first byte room for one bit fewer.
[[gnu::noinline]] void encode_sequence(limp::pkg::Channel channel, int bits, int room) {
  if (bits < room) {
    dsi::put(channel, (0x100 - 2 * room) | bits);
    return;
  }
  encode_sequence(channel, bits >> 6, room >> 1);
  dsi::put(channel, 0x80 | (bits & 0x3F));
}

}  // namespace

[[gnu::noinline]] int decode(int symbol) {
  if (symbol < 0x80) return symbol;
  if (symbol == limp::pkg::kSymbolEndOfFile) return kEndOfFile;
  if (symbol == limp::pkg::kSymbolEndOfInput) return kEndOfInput;
  if (symbol < 0xC0) return kBadEncoding;
  if (symbol < 0xE0) return decode_sequence(symbol - 0xC0, 1, 0x80);
  if (symbol < 0xF0) return decode_sequence(symbol - 0xE0, 2, 0x800);
  return decode_sequence(symbol - 0xF0, 3, 0x10000);
}

void encode(limp::pkg::Channel channel, int code_point) {
  if (code_point < 0x80) return dsi::put(channel, code_point);
  encode_sequence(channel, code_point, 0x40);
}

}  // namespace daisy
