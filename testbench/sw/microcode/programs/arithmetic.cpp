#include "testbench/sw/microcode/programs/programs.h"

namespace programs {
namespace {

constexpr int kSmallest = -2147483647 - 1;
constexpr int kLargest = 2147483647;

template <typename Number>
[[gnu::noinline]] void comparisons(Number a, Number b) {
  show((a < b) | (a <= b) << 1 | (a > b) << 2 | (a >= b) << 3 | (a == b) << 4 | (a != b) << 5);
  if (a < b) print("<");
  if (a <= b) print("l");
  if (a > b) print(">");
  if (a >= b) print("g");
  if (a > 7) print("7");
  if (100 >= a) print("c");
}

template <typename Narrow>
[[gnu::noinline]] Narrow mix(Narrow a, Narrow b) {
  Narrow sum = a;
  sum += b;
  ++sum;
  return static_cast<Narrow>(sum ^ (a >> 2));
}

template <typename Narrow>
void narrow(int a, int b) {
  show(mix(static_cast<Narrow>(a), static_cast<Narrow>(b)));
  comparisons(static_cast<Narrow>(a), static_cast<Narrow>(b));
}

[[gnu::noinline]] bool differ(bool left, bool right) { return left != right; }

}  // namespace

void operators(int a, int b) {
  const auto x = static_cast<unsigned>(a);
  const auto y = static_cast<unsigned>(b);
  show(x + y);
  show(x - y);
  show(x * y);
  show(x & y);
  show(x | y);
  show(x ^ ~y);
  show(-x);
  show(x << (y & 31));
  show(x >> (y & 31));
  show(a >> (y & 31));
  if (b != 0) show(x / y);
  if (b != 0) show(x % y);
  if (b != 0 && (a != kSmallest || b != -1)) {
    show(a / b);
    show(a % b);
  }
  comparisons(a, b);
  comparisons(x, y);
}

void narrow_types(int a, int b) {
  narrow<signed char>(a, b);
  narrow<unsigned char>(a, b);
  narrow<short>(a, b);
  narrow<unsigned short>(a, b);
  show(differ(a < 0, (b & 1) != 0));
  show(-static_cast<int>(a < b));
}

void constants(int a, int b) {
  const auto x = static_cast<unsigned>(a);
  show(x + 32767);
  show(x + 32768);
  show(x ^ 0xdeadbeef);
  show(0x12340000 - x);
  show(x * 16);
  show(x * 10);
  show(x / 8);
  show(x % 64);
  show(a / 4);
  show(a % 4);
  show(b / (1 << 30));
  show(b / -7);
  show(x >> 5 & 0x7ff);
  show(b >> 28 & 0xff);
  show(x & 0xfffff);
  show(a == kSmallest);
  show(a > kLargest - 1);
  show(x > 0xffff8000);
  show(a < -32768 ? 70000 : -70000);
  show(dsi::immediate(limp::pkg::kTagFirstImmediate, 0x7654321));
}

void checked_arithmetic(int a, int b) {
  const dsi::Citation x = dsi::numeral(a);
  const dsi::Citation y = b == 7 ? dsi::nil() : dsi::numeral(b);
  show(dsi::checked_add(x, y));
  show(dsi::checked_sub(x, y));
  show(dsi::checked_mul(x, y));
  show(dsi::checked_div(x, y));
  show(dsi::checked_rem(x, y));
  show(dsi::checked_sub(dsi::numeral(1), x));
  show(dsi::are_numerals(x, y));
  show(x == y);
}

}  // namespace programs
