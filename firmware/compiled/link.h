// How the firmware meets a compiled program. Such a program comes as microwords, and as this text:
//
//   2                        how many constants it has
//   ["Nil" screen]           their values
//   Fib = #3600#0            its commands, where #A#N is function N, whose first word is at A
//   #3612#1:[]
//
// Microwords cite the constants by their addresses, which are the first LSE's reserved cells. Cell
// 0 is the anchor, and cell K is [constant K ! cell K + 1]. The root process holds the anchor, and
// the anchor's head holds the chain, so the program lets constants go by moving that along.
#pragma once

#include "firmware/values.h"

namespace daisy {

constexpr int kAnchorAddress = 0;
// In the code range, so that the stream of fresh data does not drive them from the cache.
constexpr int kConstantCell = (1 << limp::pkg::kTagBits) - 1;

// A function that captures nothing is made wherever it is mentioned. So that %eq? can tell which it
// is, its tail is a character that no text has: this less the function's number.
constexpr int kFirstIdentity = -1;

inline bool is_identity(Citation tail) { return tag_of(tail) == kCharacter && payload(tail) < 0; }

// The callee gets the closure and the argument, which is no erron.
inline Citation enter_compiled(Citation closure, Citation argument) {
  return dsi::enter(payload(head(closure)), closure, argument);
}

// Reads the count and chains the cells, before a collection can free them. Gives the anchor.
Citation chain_constants();

// A constant that is nil is a name's value, which the program itself fills in.
void fill_constants(Citation anchor, Citation sources, Citation globals);

// For the reader.
bool takes_entries(Citation table);
[[gnu::cold]] Citation take_entry(Citation scanner, Citation start);

}  // namespace daisy
