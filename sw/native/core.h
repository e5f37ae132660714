// The state that woven firmware (weave/weave.h) shares with the native runtime.
#pragma once

#include <cstdint>

#include "limp_pkg.h"

namespace limp::native {

// A citation: the payload in the upper half and the tag in the lowest byte.
using Word = std::uint64_t;

constexpr Word make_word(int tag, std::uint32_t payload) {
  return Word{payload} << 32 | static_cast<std::uint8_t>(tag);
}
constexpr int tag_of(Word word) { return static_cast<std::uint8_t>(word); }
constexpr std::uint32_t payload_of(Word word) { return word >> 32; }

// A deferred tag has room for four zones and there are three. The fourth's tags mark the fields
// that have no value, so that one test sends every unusual field down the slow path.
constexpr int kTagEmpty = pkg::kTagFirstDeferred + 2 * pkg::kZoneNone;
constexpr int kTagSuspended = kTagEmpty + 1;  // the payload is the suspension's record
static_assert(kTagSuspended < pkg::kTagFirstData);

constexpr Word kEmpty = make_word(kTagEmpty, 0);

constexpr bool is_value(Word word) {
  return tag_of(word) < pkg::kTagFirstDeferred || tag_of(word) >= pkg::kTagFirstData;
}
constexpr bool is_deferred(Word word) {
  return tag_of(word) >= pkg::kTagFirstDeferred && tag_of(word) < kTagEmpty;
}
constexpr bool is_suspended(Word word) { return tag_of(word) == kTagSuspended; }
constexpr pkg::Side side_of(Word deferred) { return static_cast<pkg::Side>(deferred & 1); }

// What a field holds once it is filled with `value`.
constexpr Word as_content(Word value) { return tag_of(value) == pkg::kTagUnset ? kEmpty : value; }

constexpr Word defer_to(Word cell, pkg::Side side) {
  pkg::Zone zone = pkg::kZoneData;
  if (tag_of(cell) >= pkg::kTagFirstMutable) zone = pkg::kZoneMutable;
  if (tag_of(cell) >= pkg::kTagFirstCode) zone = pkg::kZoneCode;
  return make_word(static_cast<int>(pkg::kTagFirstDeferred + 2 * zone + side), payload_of(cell));
}

struct Cell {
  Word fields[2];
};

// Where a process stands between dsi::poll() and dsi::end_poll().
enum class Polling : std::uint8_t { kNo, kBetweenRounds, kInRound };

// Whether a process may be forsaken. One on a port's chain is Needed, whatever this says.
enum class Standing : std::uint8_t { kFresh, kStarted, kNeeded, kForsaken };

// What is done about the depth of a suspension's turns.
enum class Depth : std::uint8_t {
  kLimited,
  kTooDeep,  // it gets no more turns, and goes on only when it is probed
  kUnlimited,
};

// A call frame or a process. Its saved values follow it in memory, citations first.
struct Record {
  // A frame's caller, a process's innermost frame, or the next free record.
  Record* link;
  // Where it resumes, as a site's number, with the count of saved citations in the upper half.
  std::uint32_t resume;
  std::uint32_t index;  // its own
  // The rest is for processes alone.
  Word home;             // a deferred citation of the field that it converges on
  Record* prober;        // while it runs: the process that waits for it, or else itself
  std::uint32_t demand;  // not zero exactly while it waits for a turn or takes one
  Standing standing = Standing::kFresh;
  Depth depth = Depth::kLimited;
  Polling polling = Polling::kNo;
  bool up_to_date = false;  // it polls, and nothing has happened since its last round began

  Word* saved() { return reinterpret_cast<Word*>(this + 1); }
};

constexpr int kSiteBits = 16;
constexpr std::uint32_t kSiteConverge = 0;  // where a process's outermost function returns to
constexpr std::uint32_t kSiteMain = 1;

constexpr std::uint32_t make_resume(std::uint32_t site, std::uint32_t citations) {
  return citations << kSiteBits | site;
}
constexpr std::uint32_t site_of(const Record& record) {
  return record.resume & ((1U << kSiteBits) - 1);
}
constexpr std::uint32_t citations_in(const Record& record) { return record.resume >> kSiteBits; }

// Why the firmware gave control back to the runtime.
enum class Request : std::uint32_t {
  kConverge,  // on `operand`
  kValue,     // of the field that `operand` defers to
  kFuel,
  kCells,
  kRecords,
  kCoax,  // `operand`, with the demand `number`
  kDetach,
  kPoll,
  kGet,  // into `reply`
  kPut,  // the byte `number`, to the channel `operand`
  kBadAttach,
};

// A port's process, and the chain of suspensions that it has probed.
struct Chain {
  Record* foot = nullptr;  // null while the port has no process
  Record* top = nullptr;   // null while the chain runs
};

class Watching;

struct Core {
  Cell* cells = nullptr;
  char* records = nullptr;
  std::uint64_t record_bytes = 0;

  // Cells from next_cell up to end_cell are free.
  std::uint64_t next_cell = 0;
  std::uint64_t end_cell = 0;
  Record* free_records = nullptr;

  Record* process = nullptr;
  Record* frames = nullptr;  // the running process's innermost frame
  Record outermost{nullptr, kSiteConverge, 0, 0, nullptr, 0};  // ends every chain of frames
  std::uint64_t fuel = 0;                                      // steps until Request::kFuel

  Chain chains[1 << pkg::kPortBits];
  std::uint32_t ports = 0;

  Request request = Request::kFuel;
  Word operand = 0;
  int number = 0;
  int reply = 0;

  Watching* watching = nullptr;  // only the watched operations look here

  Word& field(Word cell, pkg::Side side) const { return cells[payload_of(cell)].fields[side]; }
  Word& field(Word deferred) const { return field(deferred, side_of(deferred)); }

  Record* record(std::uint64_t index) const {
    return reinterpret_cast<Record*>(records + index * record_bytes);
  }
  Record* suspension(Word content) const { return record(payload_of(content)); }

  void release(Record* record) {
    record->link = free_records;
    free_records = record;
  }

  // The value behind a deferred citation, or else the deferred citation of the last field on
  // the way. Fields may defer to each other in a ring, which Brent's method detects.
  Word follow(Word deferred) const {
    Word landmark = deferred;
    for (std::uint64_t hops = 1;; ++hops) {
      const Word content = field(deferred);
      if (is_value(content)) return content;
      if (!is_deferred(content) || content == landmark) return deferred;
      deferred = content;
      if ((hops & (hops - 1)) == 0) landmark = deferred;
    }
  }
};

// A woven firmware.
struct Firmware {
  // Runs core->process until it has a request.
  void (*resume)(Core* core);
  // The most values that any record saves.
  std::uint32_t saved_words;
};

}  // namespace limp::native
