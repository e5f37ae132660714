// What scenarios.cpp can do. It reads a scenario's byte and then a decimal number, N.
#pragma once

namespace scenario {

enum Scenario : char {
  kEcho,      // copies the rest of its input, showing each file's end as '$'
  kPingPong,  // N mutual tail calls; prints 1 if N is even
  kZigZag,    // N tail calls through a shared return, choosing between citations; prints N % 2
  kIsEven,    // as kPingPong, with a bool that passes through a variable
  kRecurse,   // recursion N deep; prints N
  kNestSuspensions,  // N suspensions, each probing the next; prints N
  kHoldList,         // keeps a list of N numerals while making garbage; prints their sum
  kStream,           // prints 0, 1, 2... for ever
  kRings,            // drops N rings of a cell and a suspension; prints N
  kKeepOneField,     // walks N cells of a stream, holding a deferred citation of its first head
  kProbeEmpty,
  kProbeItself,
  kProbeRing,
  kSpin,
  kRace,            // a looping and a recursing loser against a countdown from N; prints 7
  kRaceOften,       // N races whose losers are dropped; prints N
  kShareWithLoser,  // finishes a countdown from N that a loser began; prints 7
  kCoaxOnce,        // coaxes a loop with demand N, and then detaches often
  kAwaitSting,      // probes a field that a coaxed process will sting; prints 7
  kAwaitInVain,     // the same, but the coaxed process waits too
  kFields,          // prints the results of racing stings and of a store
  kArithmetic,      // prints checked results at the edges, with '-' for nil
};

}  // namespace scenario
