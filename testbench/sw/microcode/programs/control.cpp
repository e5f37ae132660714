#include "testbench/sw/microcode/programs/programs.h"

namespace programs {
namespace {

[[gnu::noinline]] int dense(int key) {
  switch (key) {
    case 1:
      return 11;
    case 2:
      print("two");
      [[fallthrough]];
    case 3:
      return 33;
    case 5:
      return key * 9;
    case 7:
      return -1;
    default:
      return key;
  }
}

[[gnu::noinline]] int scattered(int key) {
  switch (key) {
    case -2147483647 - 1:
      return 1;
    case -3:
      return 2;
    case -2:
      return 3;
    case -1:
      return 4;
    case 1:
      return 5;
    case 255:
      return 6;
    case 256:
      return 7;
    case 257:
      return 8;
    case 259:
      return 9;
    case 65536:
      return 10;
    case 2147483647:
      return 11;
    default:
      return 0;
  }
}

[[gnu::noinline]] void show_all(int a, int b, int c, int d, int e, int f, int g) {
  show(a);
  show(b);
  show(c);
  show(d);
  show(e);
  show(f);
  show(g);
}

// Every register is taken, so the cycles must be broken without a spare.
[[gnu::noinline]] void rotate(int turns, int a, int b, int c, int d, int e, int f, int g) {
  if (turns == 0) return show_all(a, b, c, d, e, f, g);
  if (turns == 3) return rotate(2, b, a, d, e, c, g, g);
  rotate(turns - 1, b, c, d, e, f, g, a);
}

[[gnu::noinline]] unsigned weigh(unsigned a, unsigned b, unsigned c, unsigned d, unsigned e,
                                 unsigned f, unsigned g, unsigned h) {
  return ((((((a * 3 + b) * 3 + c) * 3 + d) * 3 + e) * 3 + f) * 3 + g) * 3 + h;
}

// Seven values outlive a call whose arguments need all eight registers.
[[gnu::noinline]] void keep(int a, int b, int c, int d, int e, int f, int g) {
  show(weigh(1, 2, 3, g, 5, a, 7, 8));
  show_all(g, f, e, d, c, b, a);
}

unsigned deep(int depth, unsigned seed) {
  return depth == 0 ? seed : deep(depth - 1, seed + 1) * 3 ^ depth;
}

int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

[[gnu::noinline]] bool is_even(int n);
[[gnu::noinline]] bool is_odd(int n) { return n != 0 && is_even(n - 1); }
bool is_even(int n) {
  bool result = true;
  if (n != 0) result = is_odd(n - 1);
  return result;
}

[[gnu::noinline]] void count_down(int n, unsigned sum) {
  switch (n % 3) {
    case 0:
      if (n == 0) {
        show(sum);
      } else {
        count_down(n - 1, sum + n);
      }
      break;
    case 1:
      count_down(n - 1, sum * 3);
      break;
    default:
      count_down(n - 1, sum ^ n);
  }
}

struct Pair {
  unsigned low;
  unsigned high;
  unsigned spread() const { return high - low; }
};

Pair ordered(unsigned a, unsigned b) { return a < b ? Pair{a, b} : Pair{b, a}; }

void accumulate(unsigned& total, unsigned amount) { total = total * 5 + amount; }

template <typename Body>
void repeat(int times, Body body) {
  for (int i = 0; i < times; ++i) body(i);
}

unsigned halve(unsigned value) { return value / 2; }
unsigned twice(unsigned (*function)(unsigned), unsigned value) { return function(function(value)); }

enum class Colour : unsigned char { kRed, kGreen, kBlue };

struct Entry {
  const char* name;
  short weight;
  int code;
};

constexpr Entry kEntries[] = {{"first", -300, 1 << 20}, {"second", 7, -5}, {"\xe9", 0, 99}};
constexpr signed char kSlopes[2][3] = {{-1, 2, -3}, {4, -5, 6}};

}  // namespace

void switches(int a, int b) {
  show(dense(a));
  show(dense(b & 7));
  show(scattered(a));
  show(scattered(b % 4 + 256));
  show(scattered(b % 4));
}

void shuffles(int a, int b) {
  rotate(a & 7, a, b, 2, 3, 4, 5, 6);
  keep(a, b, a ^ b, a & b, a | b, ~a, ~b);
  auto older = static_cast<unsigned>(a);
  auto newer = static_cast<unsigned>(b);
  for (int turn = 0; turn < (b & 7); ++turn) {
    const unsigned sum = older + newer;
    older = newer;
    newer = sum;
  }
  show(older);
}

void recursion(int depth, int b) {
  show(deep(depth, b));
  show(fibonacci(b));
}

void tail_calls(int count, int b) {
  show(is_even(count));
  count_down(count, b);
}

void abstractions(int a, int b) {
  show(ordered(a, b).spread());
  unsigned total = a;
  repeat(b & 7, [&](int i) { accumulate(total, b ^ i); });
  show(twice(halve, total));
  const Colour colour = a < 0 ? Colour::kRed : b < 0 ? Colour::kGreen : Colour::kBlue;
  show(static_cast<unsigned>(colour));
}

void text(int a, int b) {
  const Entry& entry = kEntries[static_cast<unsigned>(a) % 3];
  print(entry.name);
  show(entry.name[0]);
  show(entry.weight);
  show(entry.code);
  show(kSlopes[a & 1][static_cast<unsigned>(b) % 3]);
  const char* const start = a < b ? "less" : "no less";
  const char* end = start;
  while (*end != '\0') ++end;
  show(static_cast<unsigned>(end - start));
  print(end - 2);
}

}  // namespace programs
