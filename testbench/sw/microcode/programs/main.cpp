#include "testbench/sw/microcode/programs/programs.h"

namespace programs {
namespace {

void run(int program, int a, int b) {
  switch (program) {
    case kOperators:
      return operators(a, b);
    case kNarrowTypes:
      return narrow_types(a, b);
    case kConstants:
      return constants(a, b);
    case kCheckedArithmetic:
      return checked_arithmetic(a, b);
    case kSwitches:
      return switches(a, b);
    case kShuffles:
      return shuffles(a, b);
    case kRecursion:
      return recursion(a, b);
    case kTailCalls:
      return tail_calls(a, b);
    case kAbstractions:
      return abstractions(a, b);
    case kText:
      return text(a, b);
    case kCells:
      return cells(a, b);
    case kTags:
      return tags(a, b);
    case kStream:
      return stream(a, b);
    default:
      return generated(a, b);
  }
}

}  // namespace

int read_number() {
  unsigned value = 0;
  for (int at = 0; at < 32; at += 8) value |= static_cast<unsigned>(dsi::get()) << at;
  return static_cast<int>(value);
}

void show(unsigned value) {
  for (int at = 28; at >= 0; at -= 4) {
    dsi::put(limp::pkg::kChannelOutput, "0123456789abcdef"[value >> at & 15]);
  }
  dsi::put(limp::pkg::kChannelOutput, '\n');
}

void show(dsi::Citation citation) {
  show(dsi::tag_of(citation));
  if (dsi::tag_of(citation) < limp::pkg::kTagFirstDeferred) show(dsi::payload(citation));
}

void print(const char* text) {
  while (*text != '\0') dsi::put(limp::pkg::kChannelOutput, *text++);
}

}  // namespace programs

// Halts with the number of programs that it ran.
int dsi_main() {
  for (int count = 0;; ++count) {
    const int program = dsi::get();
    if (program >= limp::pkg::kSymbolEndOfFile) return count;
    const int a = programs::read_number();
    programs::run(program, a, programs::read_number());
  }
}
