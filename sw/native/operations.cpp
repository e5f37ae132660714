// The DSI operations in software. The weaver inlines them into the firmware, and finds the
// definition of dsi_NAME by its prefix:
//
//   limp_do_NAME   always completes.
//   limp_try_NAME  may return false with a request; it is tried again once that is served.
//                  A result goes through a last parameter.
//   limp_ask_NAME  makes a request, and the firmware goes on once that is served.
//
// This is compiled a second time with LIMP_WATCHED, so that a plain run pays nothing for watching.

#include <cstdint>

#include "sw/native/core.h"
#include "sw/native/watching.h"

namespace limp::native {
namespace {

#ifdef LIMP_WATCHED
constexpr bool kWatched = true;
#else
constexpr bool kWatched = false;
#endif

constexpr Word kNil = make_word(pkg::kTagNil, 0);

bool likely(bool condition) { return __builtin_expect(static_cast<long>(condition), 1) != 0; }

bool refuse(Core* core, Request request) {
  core->request = request;
  return false;
}

int number_of(Word word) { return static_cast<int>(payload_of(word)); }

bool are_numerals(Word left, Word right) {
  static_assert(pkg::kTagNumeral == 0);
  return tag_of(left | right) == pkg::kTagNumeral;
}

Word numeral_if(bool exists, std::int64_t value) {
  return exists && value == static_cast<int>(value) ? make_word(pkg::kTagNumeral, value) : kNil;
}

bool divides(Word left, Word right) { return are_numerals(left, right) && number_of(right) != 0; }

// A probe that waits is tried again from its first field. So that is pointed at the end of its
// chain, which would otherwise be walked each time, and kept. A replace must find a mutable field
// as it was left.
[[gnu::noinline]] Word follow(Core* core, Word deferred) {
  const Word end = core->follow(deferred);
  const bool is_mutable = (tag_of(deferred) - pkg::kTagFirstDeferred) / 2 == pkg::kZoneMutable;
  if (!is_mutable && is_deferred(core->field(deferred))) core->field(deferred) = end;
  return end;
}

[[gnu::noinline]] Word follow_field(Core* core, Word cell, pkg::Side side) {
  return follow(core, defer_to(cell, side));
}

bool await(Core* core, Word found, Word& result) {
  result = found;
  if (likely(is_value(found))) return true;
  core->operand = found;
  return refuse(core, Request::kValue);
}

bool probe(Core* core, Word cell, pkg::Side side, Word& result) {
  if (kWatched) core->watching->probed(cell);
  result = core->field(cell, side);
  return likely(is_value(result)) || await(core, follow_field(core, cell, side), result);
}

Word peek(Core* core, Word cell, pkg::Side side) {
  if (kWatched) core->watching->probed(cell);
  const Word content = core->field(cell, side);
  return likely(is_value(content)) ? content : follow_field(core, cell, side);
}

void sting(Core* core, Word cell, pkg::Side side, Word value) {
  if (kWatched) core->watching->stung(cell, side, value);
  Word& field = core->field(cell, side);
  const bool exists = is_value(field) || is_deferred(field);
  if (!exists && tag_of(value) != pkg::kTagUnset) field = value;
}

Word replace(Word& field, Word expected, Word value) {
  const Word old = field;
  if (!is_value(old) && !is_deferred(old)) return make_word(pkg::kTagUnset, 0);
  const bool matches = tag_of(expected) == pkg::kTagUnset || expected == old;
  if (matches && tag_of(value) != pkg::kTagUnset) field = value;
  return old;
}

// Null if no record is at hand.
[[gnu::always_inline]] inline Record* new_process(Core* core, Word home, std::uint32_t site, Word a,
                                                  Word b) {
  Record* const process = core->free_records;
  if (!likely(process != nullptr)) return nullptr;
  core->free_records = process->link;
  *process = {&core->outermost, make_resume(site, 2), process->index, home, nullptr, 0};
  process->saved()[0] = a;
  process->saved()[1] = b;
  if (kWatched) core->watching->suspended(*process);
  return process;
}

bool suspend(Core* core, Word home, std::uint32_t site, Word a, Word b) {
  if (!likely(core->field(home) == kEmpty)) return true;
  const Record* const process = new_process(core, home, site, a, b);
  if (!likely(process != nullptr)) return refuse(core, Request::kRecords);
  core->field(home) = make_word(kTagSuspended, process->index);
  return true;
}

}  // namespace

extern "C" {

// Citations and arithmetic.

int limp_do_tag(Core*, Word citation) { return tag_of(citation); }
int limp_do_payload(Core*, Word citation) { return number_of(citation); }
Word limp_do_immediate(Core*, int tag, int payload) { return make_word(tag, payload); }
Word limp_do_retag(Core*, int tag, Word citation) { return make_word(tag, payload_of(citation)); }
bool limp_do_numerals(Core*, Word left, Word right) { return are_numerals(left, right); }

Word limp_do_checked_add(Core*, Word left, Word right) {
  return numeral_if(are_numerals(left, right), std::int64_t{number_of(left)} + number_of(right));
}
Word limp_do_checked_sub(Core*, Word left, Word right) {
  return numeral_if(are_numerals(left, right), std::int64_t{number_of(left)} - number_of(right));
}
Word limp_do_checked_mul(Core*, Word left, Word right) {
  return numeral_if(are_numerals(left, right), std::int64_t{number_of(left)} * number_of(right));
}
Word limp_do_checked_div(Core*, Word left, Word right) {
  if (!divides(left, right)) return kNil;
  return numeral_if(true, std::int64_t{number_of(left)} / number_of(right));
}
Word limp_do_checked_rem(Core*, Word left, Word right) {
  if (!divides(left, right)) return kNil;
  return numeral_if(true, std::int64_t{number_of(left)} % number_of(right));
}

// Cells.

bool limp_try_cons(Core* core, int tag, Word head, Word tail, Word& result) {
  if (!likely(core->next_cell != core->end_cell)) return refuse(core, Request::kCells);
  const std::uint64_t cell = core->next_cell++;
  core->cells[cell] = {{as_content(head), as_content(tail)}};
  result = make_word(tag, cell);
  if (kWatched) core->watching->consed(result, head, tail);
  return true;
}

bool limp_try_head(Core* core, Word cell, Word& result) {
  return probe(core, cell, pkg::kSideHead, result);
}
bool limp_try_tail(Core* core, Word cell, Word& result) {
  return probe(core, cell, pkg::kSideTail, result);
}
bool limp_try_force(Core* core, Word citation, Word& result) {
  result = citation;
  return is_value(citation) || await(core, follow(core, citation), result);
}

Word limp_do_peek_head(Core* core, Word cell) { return peek(core, cell, pkg::kSideHead); }
Word limp_do_peek_tail(Core* core, Word cell) { return peek(core, cell, pkg::kSideTail); }
Word limp_do_peek(Core* core, Word citation) {
  return is_value(citation) ? citation : follow(core, citation);
}

void limp_do_sting_head(Core* core, Word cell, Word value) {
  sting(core, cell, pkg::kSideHead, value);
}
void limp_do_sting_tail(Core* core, Word cell, Word value) {
  sting(core, cell, pkg::kSideTail, value);
}
void limp_do_store_head(Core* core, Word cell, Word value) {
  core->field(cell, pkg::kSideHead) = as_content(value);
}
void limp_do_store_tail(Core* core, Word cell, Word value) {
  core->field(cell, pkg::kSideTail) = as_content(value);
}
Word limp_do_replace_head(Core* core, Word cell, Word expected, Word value) {
  return replace(core->field(cell, pkg::kSideHead), expected, value);
}
Word limp_do_replace_tail(Core* core, Word cell, Word expected, Word value) {
  return replace(core->field(cell, pkg::kSideTail), expected, value);
}

// Processes and the device. The weaver turns a Computation into the number of a site.

bool limp_try_suspend_head(Core* core, Word cell, std::uint32_t site, Word a, Word b) {
  return suspend(core, defer_to(cell, pkg::kSideHead), site, a, b);
}
bool limp_try_suspend_tail(Core* core, Word cell, std::uint32_t site, Word a, Word b) {
  return suspend(core, defer_to(cell, pkg::kSideTail), site, a, b);
}

bool limp_try_attach(Core* core, Word numeral, std::uint32_t site, Word a, Word b) {
  const std::uint32_t port = payload_of(numeral);
  if (port >= core->ports || core->chains[port].foot != nullptr) {
    return refuse(core, Request::kBadAttach);
  }
  Record* const process = new_process(core, kEmpty, site, a, b);
  if (process == nullptr) return refuse(core, Request::kRecords);
  process->prober = process;
  core->chains[port] = {process, process};
  return true;
}

void limp_ask_coax(Core* core, Word citation, int demand) {
  core->request = Request::kCoax;
  core->operand = citation;
  core->number = demand;
}
void limp_ask_detach(Core* core) { core->request = Request::kDetach; }
void limp_ask_poll(Core* core) { core->request = Request::kPoll; }
void limp_do_end_poll(Core* core) { core->process->polling = Polling::kNo; }

// No processor is idle here, so nothing runs on speculation.
void limp_do_spark(Core*, Word /*citation*/, int /*demand*/) {}
void limp_do_stop_guessing(Core*) {}
int limp_do_wants_sparks(Core*) { return 0; }
Word limp_do_enter(Core*, Word, Word, int) { __builtin_trap(); }
void limp_do_confirm(Core*) {}

void limp_ask_get(Core* core) { core->request = Request::kGet; }
void limp_ask_put(Core* core, int channel, int byte) {
  core->request = Request::kPut;
  core->operand = channel;
  core->number = byte;
}

// What the weaver itself adds to the firmware.

bool limp_try_step(Core* core) {
  if (!likely(core->fuel != 0)) return refuse(core, Request::kFuel);
  --core->fuel;
  return true;
}

bool limp_try_reserve_frame(Core* core) {
  return likely(core->free_records != nullptr) || refuse(core, Request::kRecords);
}

Word* limp_push_frame(Core* core, std::uint32_t resume) {
  Record* const frame = core->free_records;
  core->free_records = frame->link;
  frame->link = core->frames;
  frame->resume = resume;
  core->frames = frame;
  if (kWatched) core->watching->entered(*frame);
  return frame->saved();
}

std::uint32_t limp_frame_site(Core* core) { return site_of(*core->frames); }

// The saved values stay readable until the next record is taken.
Word* limp_pop_frame(Core* core) {
  Record* const frame = core->frames;
  core->frames = frame->link;
  core->release(frame);
  if (kWatched) core->watching->returned(*frame);
  return frame->saved();
}

Word* limp_park(Core* core, std::uint32_t resume) {
  core->process->resume = resume;
  return core->process->saved();
}

std::uint32_t limp_parked_site(Core* core) { return site_of(*core->process); }
Word* limp_unpark(Core* core) { return core->process->saved(); }
int limp_reply(Core* core) { return core->reply; }

void limp_converge(Core* core, Word value) {
  core->request = Request::kConverge;
  core->operand = value;
}

}  // extern "C"

}  // namespace limp::native
