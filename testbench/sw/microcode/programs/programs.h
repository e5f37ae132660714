// A firmware that exercises the compiler. The first byte of input picks a program, and the rest
// gives it operands, so that nothing can be worked out at compile time.
#pragma once

#include "firmware/dsi.h"

namespace programs {

enum Program : char {
  kOperators = 'a',
  kNarrowTypes,
  kConstants,
  kCheckedArithmetic,
  kSwitches,
  kShuffles,
  kRecursion,
  kTailCalls,
  kAbstractions,
  kText,
  kCells,
  kTags,
  kStream,
  kGenerated,
};

// Four bytes, least significant first.
int read_number();
// In hexadecimal, on a line of its own.
void show(unsigned value);
// The tag, and the payload unless it is an address.
void show(dsi::Citation citation);
void print(const char* text);

void operators(int a, int b);
void narrow_types(int a, int b);
void constants(int a, int b);
void checked_arithmetic(int a, int b);
void switches(int a, int b);
void shuffles(int a, int b);
void recursion(int depth, int b);
void tail_calls(int count, int b);
void abstractions(int a, int b);
void text(int a, int b);
void cells(int a, int b);
void tags(int a, int b);
void stream(int count, int b);
void generated(int a, int b);

}  // namespace programs
