#include "testbench/sw/microcode/programs/programs.h"

namespace programs {
namespace {

using dsi::Citation;
using dsi::head;
using dsi::numeral;
using dsi::tail;
using dsi::unset;

constexpr int kMarker = limp::pkg::kTagFirstImmediate;
constexpr int kList = limp::pkg::kTagFirstData;
constexpr int kBox = limp::pkg::kTagFirstMutable;

Citation make(int tag, Citation first) { return dsi::cons(tag, first, numeral(9)); }

Citation leave_trace(Citation box, Citation value) {
  dsi::store_tail(box, value);
  return value;
}

Citation second_of(Citation /*unused*/, Citation second) { return second; }
Citation difference(Citation a, Citation b) { return dsi::checked_sub(b, a); }

[[gnu::noinline]] void show_fields(Citation cell) {
  const Citation rest = tail(cell);
  const Citation first = head(cell);
  show(first);
  show(rest);
}

[[gnu::noinline]] int classify(Citation citation) {
  switch (dsi::tag_of(citation)) {
    case limp::pkg::kTagNil:
      return 1;
    case kMarker:
    case kMarker + 1:
      return 2;
    case kMarker + 3:
      return dsi::tag_of(citation);
    case kMarker + 4:
      return dsi::payload(citation);
    default:
      break;
  }
  if (dsi::tag_of(citation) == kMarker + 6) return 3;
  if (dsi::tag_of(citation) == kMarker + 8) return 4;
  return dsi::is_numeral(citation) ? 5 : 6;
}

// The int arrives under whatever tag its citation had.
[[gnu::noinline]] Citation as_numeral(int value) { return numeral(value); }

[[gnu::noinline]] Citation count_from(Citation first, Citation step) {
  const Citation cell = dsi::cons(kList, first, unset());
  dsi::suspend_tail(cell, count_from, dsi::checked_add(first, step), step);
  return cell;
}

[[gnu::noinline]] Citation element(Citation list, int index) {
  for (; index > 0; --index) list = tail(list);
  return head(list);
}

}  // namespace

void cells(int a, int b) {
  show_fields(make(kList + 1, numeral(a)));
  show_fields(dsi::cons(kList, numeral(300), dsi::immediate(kMarker, 301)));

  const Citation lazy = dsi::cons(kList, unset(), unset());
  dsi::suspend_head(lazy, second_of, dsi::nil(), numeral(77));
  dsi::suspend_tail(lazy, difference, numeral(a), numeral(b));
  const Citation shared = dsi::cons(kList, dsi::peek_tail(lazy), unset());
  dsi::coax(dsi::peek_head(lazy), 50);
  dsi::detach();
  dsi::sting_tail(shared, dsi::force(dsi::peek_head(lazy)));
  show_fields(shared);
  show(dsi::peek(dsi::peek_head(shared)));

  const Citation box = dsi::cons(kBox, unset(), unset());
  dsi::sting_head(box, numeral(1));
  dsi::sting_head(box, numeral(2));
  dsi::store_tail(box, numeral(a));
  show_fields(box);
  dsi::store_head(box, lazy);
  show(head(box) == lazy);
  show(dsi::retag(kList + (a & 3), lazy));

  const Citation ignored = dsi::cons(kList, unset(), dsi::nil());
  dsi::suspend_head(ignored, leave_trace, box, numeral(b));
  head(ignored);
  show(tail(box));
}

void tags(int a, int b) {
  for (int tag = kMarker; tag < kMarker + 10; ++tag) show(classify(dsi::immediate(tag, a)));
  show(classify(dsi::nil()));
  show(classify(numeral(b)));
  const Citation marked = dsi::immediate(kMarker + (b & 3), a & 1);
  const int tag = dsi::tag_of(marked);
  show(tag > kMarker && tag <= kMarker + 2);
  show(tag == kMarker || tag == kMarker + 3);
  show((tag & 1) != 0);
  show(marked == dsi::immediate(kMarker + 1, 1));
  show(as_numeral(dsi::payload(marked)));
}

// Neither the flag nor anything else may hold the start of the stream during the walk.
void stream(int count, int b) {
  const Citation numbers = count_from(numeral(b), numeral(1));
  const bool is_list = dsi::tag_of(numbers) == kList;
  show(element(numbers, count));
  print(is_list ? "list\n" : "other\n");
}

}  // namespace programs
