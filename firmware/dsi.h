// DSI: the operations that firmware is written in (Johnson, section 3). The microcode compiler
// turns each dsi_* function into a PMU operation; the native engine defines them in software.
#pragma once

#include "limp_pkg.h"

namespace dsi {

// LLVM's pointers differ only in their address space, so citations have one of their own. This one
// means nothing special to wasm32 or to a host, and its pointers have the usual width.
constexpr unsigned kCitationSpace = 2;

struct Cited;
#ifdef __clang__
using Opaque = __attribute__((address_space(kCitationSpace))) Cited;
#else
using Opaque = Cited;
#endif
using Word = Opaque*;

// A tag and a payload. It is a pointer in C++ only so that no optimizer looks inside.
struct Citation {
  Word word;
};

// What a suspension runs. Its result is the value that the suspension converges on.
using Computation = Citation (*)(Citation, Citation);

}  // namespace dsi

extern "C" {
[[gnu::const]] int dsi_tag(dsi::Word citation) noexcept;
[[gnu::const]] int dsi_payload(dsi::Word citation) noexcept;
[[gnu::const]] dsi::Word dsi_immediate(int tag, int payload) noexcept;
[[gnu::const]] dsi::Word dsi_retag(int tag, dsi::Word citation) noexcept;
[[gnu::const]] bool dsi_numerals(dsi::Word left, dsi::Word right) noexcept;
[[gnu::const]] dsi::Word dsi_checked_add(dsi::Word left, dsi::Word right) noexcept;
[[gnu::const]] dsi::Word dsi_checked_sub(dsi::Word left, dsi::Word right) noexcept;
[[gnu::const]] dsi::Word dsi_checked_mul(dsi::Word left, dsi::Word right) noexcept;
[[gnu::const]] dsi::Word dsi_checked_div(dsi::Word left, dsi::Word right) noexcept;
[[gnu::const]] dsi::Word dsi_checked_rem(dsi::Word left, dsi::Word right) noexcept;
dsi::Word dsi_cons(int tag, dsi::Word head, dsi::Word tail) noexcept;
dsi::Word dsi_head(dsi::Word cell) noexcept;
dsi::Word dsi_tail(dsi::Word cell) noexcept;
dsi::Word dsi_force(dsi::Word citation) noexcept;
dsi::Word dsi_peek_head(dsi::Word cell) noexcept;
dsi::Word dsi_peek_tail(dsi::Word cell) noexcept;
dsi::Word dsi_peek(dsi::Word citation) noexcept;
void dsi_sting_head(dsi::Word cell, dsi::Word value) noexcept;
void dsi_sting_tail(dsi::Word cell, dsi::Word value) noexcept;
void dsi_store_head(dsi::Word cell, dsi::Word value) noexcept;
void dsi_store_tail(dsi::Word cell, dsi::Word value) noexcept;
dsi::Word dsi_replace_head(dsi::Word cell, dsi::Word expected, dsi::Word value) noexcept;
dsi::Word dsi_replace_tail(dsi::Word cell, dsi::Word expected, dsi::Word value) noexcept;
void dsi_suspend_head(dsi::Word cell, dsi::Computation run, dsi::Word a, dsi::Word b) noexcept;
void dsi_suspend_tail(dsi::Word cell, dsi::Computation run, dsi::Word a, dsi::Word b) noexcept;
void dsi_attach(dsi::Word port, dsi::Computation run, dsi::Word a, dsi::Word b) noexcept;
dsi::Word dsi_enter(dsi::Word a, dsi::Word b, int address) noexcept;
void dsi_coax(dsi::Word citation, int demand) noexcept;
void dsi_detach() noexcept;
void dsi_poll() noexcept;
void dsi_end_poll() noexcept;
void dsi_spark(dsi::Word citation, int demand) noexcept;
int dsi_wants_sparks() noexcept;
void dsi_confirm() noexcept;
void dsi_stop_guessing() noexcept;
int dsi_get() noexcept;
void dsi_put(int channel, int byte) noexcept;

// The root process, which the firmware defines. The machine halts with its result.
int dsi_main();
}

namespace dsi {

// Citations. A tag from kTagFirstImmediate up to kTagFirstDeferred carries 32 bits of data.
// One from kTagFirstData on cites a cell, in the data, mutable or code range.

inline bool operator==(Citation left, Citation right) { return left.word == right.word; }
inline bool operator!=(Citation left, Citation right) { return left.word != right.word; }

inline int tag_of(Citation citation) { return dsi_tag(citation.word); }
// Of a cell's citation this is an address: steady while the cell lives, but not between runs.
inline int payload(Citation citation) { return dsi_payload(citation.word); }
inline Citation immediate(int tag, int payload) { return {dsi_immediate(tag, payload)}; }
// The new tag must lie in the same range as the old one.
inline Citation retag(int tag, Citation citation) { return {dsi_retag(tag, citation.word)}; }

inline Citation numeral(int value) { return immediate(limp::pkg::kTagNumeral, value); }
inline Citation nil() { return immediate(limp::pkg::kTagNil, 0); }
inline Citation unset() { return immediate(limp::pkg::kTagUnset, 0); }

inline bool is_numeral(Citation citation) { return tag_of(citation) == limp::pkg::kTagNumeral; }
inline bool is_nil(Citation citation) { return tag_of(citation) == limp::pkg::kTagNil; }
inline bool are_numerals(Citation a, Citation b) { return dsi_numerals(a.word, b.word); }

// Arithmetic. The result is nil unless both operands are numerals and it exists and fits.

inline Citation checked_add(Citation a, Citation b) { return {dsi_checked_add(a.word, b.word)}; }
inline Citation checked_sub(Citation a, Citation b) { return {dsi_checked_sub(a.word, b.word)}; }
inline Citation checked_mul(Citation a, Citation b) { return {dsi_checked_mul(a.word, b.word)}; }
inline Citation checked_div(Citation a, Citation b) { return {dsi_checked_div(a.word, b.word)}; }
inline Citation checked_rem(Citation a, Citation b) { return {dsi_checked_rem(a.word, b.word)}; }

// Cells. The operand `cell` must cite one. A field of a data or code cell is filled exactly once:
// by the cons, or, if that left it unset(), by one sting or one suspension.

// The tag must be a constant.
inline Citation cons(int tag, Citation head, Citation tail) {
  return {dsi_cons(tag, head.word, tail.word)};
}

// Probes wait for a field to have a value, and coax its suspension if it has one.
inline Citation head(Citation cell) { return {dsi_head(cell.word)}; }
inline Citation tail(Citation cell) { return {dsi_tail(cell.word)}; }

// A peek coaxes nothing. Where a field has no value yet it gives a deferred citation, which can
// be stored in any other field, or converged on, to share the value: probes look through it.
inline Citation peek_head(Citation cell) { return {dsi_peek_head(cell.word)}; }
inline Citation peek_tail(Citation cell) { return {dsi_peek_tail(cell.word)}; }

inline bool is_deferred(Citation citation) {
  const int tag = tag_of(citation);
  return tag >= limp::pkg::kTagFirstDeferred && tag < limp::pkg::kTagFirstData;
}

// These probe, or peek at, the field behind a deferred citation, and return any other as it is.
inline Citation force(Citation citation) { return {dsi_force(citation.word)}; }
inline Citation peek(Citation citation) { return {dsi_peek(citation.word)}; }

// Sting unless it exists. Stings may race for an unset field of a mutable cell; the first wins.
inline void sting_head(Citation cell, Citation value) { dsi_sting_head(cell.word, value.word); }
inline void sting_tail(Citation cell, Citation value) { dsi_sting_tail(cell.word, value.word); }

// Overwrites a field of a mutable cell. The peek returns once every process can see the change.
inline void store_head(Citation cell, Citation value) {
  dsi_store_head(cell.word, value.word);
  peek_head(cell);
}
inline void store_tail(Citation cell, Citation value) {
  dsi_store_tail(cell.word, value.word);
  peek_tail(cell);
}

// Compare and swap, as one transaction: if a field of a mutable cell holds `expected`, it gets
// `value`. The result is what it held, so the swap took place if that equals `expected`.
//
// Citations compare by tag and payload. Nothing is followed, forced or coaxed: a deferred citation
// in the field is the result as it stands, and equals only itself, never the value behind it, even
// once that exists. Since head() and peek_head() do follow it, take `expected` from content_*().
//
// A field that is not filled yet is left alone, and tried again until it is: the sting of its cons
// may still be on the way.
inline Citation replace_head_if(Citation cell, Citation expected, Citation value) {
  for (;;) {
    const Citation old{dsi_replace_head(cell.word, expected.word, value.word)};
    if (tag_of(old) != limp::pkg::kTagUnset) return old;
  }
}
inline Citation replace_tail_if(Citation cell, Citation expected, Citation value) {
  for (;;) {
    const Citation old{dsi_replace_tail(cell.word, expected.word, value.word)};
    if (tag_of(old) != limp::pkg::kTagUnset) return old;
  }
}

// Exchange, also one transaction: to expect unset() is to accept any content.
inline Citation replace_head(Citation cell, Citation value) {
  return replace_head_if(cell, unset(), value);
}
inline Citation replace_tail(Citation cell, Citation value) {
  return replace_tail_if(cell, unset(), value);
}

// What a field of a mutable cell holds, deferred or not: the value unset() changes nothing.
inline Citation content_head(Citation cell) { return replace_head(cell, unset()); }
inline Citation content_tail(Citation cell) { return replace_tail(cell, unset()); }

// Processes. `run` must name a function, and the field must be an unset one of a data or code cell.

inline void suspend_head(Citation cell, Computation run, Citation a, Citation b) {
  dsi_suspend_head(cell.word, run, a.word, b.word);
}
inline void suspend_tail(Citation cell, Computation run, Citation a, Citation b) {
  dsi_suspend_tail(cell.word, run, a.word, b.word);
}

// Calls the microcode at an address, which takes its arguments as a suspension does. Only a
// compiled program has such addresses, so the native engine never gets here.
inline Citation enter(int address, Citation a, Citation b) {
  return {dsi_enter(a.word, b.word, address)};
}

// Lets the suspension behind a deferred citation run for `demand` steps, without waiting for it.
// A process on finite demand lends out of its own.
inline void coax(Citation citation, int demand) { dsi_coax(citation.word, demand); }

// Makes the suspension behind a deferred citation a future, which an idle LPE may take over and
// run for `demand` steps. A probe or a coax that comes first starts it where it is.
inline void spark(Citation citation, int demand = limp::pkg::kFutureDemand) {
  dsi_spark(citation.word, demand);
}

// Whether it is worth making a suspension just to spark it.
inline bool wants_sparks() { return dsi_wants_sparks() != 0; }

// A process that runs on speculation alone stops here until its value is asked for.
inline void confirm() { dsi_confirm(); }

// From now on a suspension is computed ahead of need only if it is sparked.
inline void stop_guessing() { dsi_stop_guessing(); }

// Lets other processes run first.
inline void detach() { dsi_detach(); }

// Ends a fruitless round of peeking at other processes' results. From here until end_poll() the
// process is polling: its steps and its loans cost it no demand, and its running is not progress.
// A Needed process goes on once one that is not polling has run, or a field was filled, since its
// round began. Any other gives up its demand, and so makes one round for each loan.
inline void poll() { dsi_poll(); }
// Must come before anything that could go on for long. It does nothing to a process that is not
// polling.
inline void end_poll() { dsi_end_poll(); }

// Devices. Each port has a process of its own, on the LPE that the port is joined to, and only that
// process may get or put. The root process has port 0.

// Starts the port's process, which is a source of demand and a root for the collector. The port
// must exist and have no process yet. What `run` returns goes nowhere.
inline void attach(int port, Computation run, Citation a, Citation b) {
  dsi_attach(numeral(port).word, run, a.word, b.word);
}

// Waits, while others run, for a byte, kSymbolEndOfFile after each file, and then kSymbolEndOfInput
// for ever.
inline int get() { return dsi_get(); }
inline void put(limp::pkg::Channel channel, int byte) { dsi_put(static_cast<int>(channel), byte); }

}  // namespace dsi
