// Bursts of transactions on an otherwise idle machine. A burst is straight-line code, so each of
// its microwords is one transaction and nothing else.
#include "testbench/sw/experiment/costs_firmware.h"

#include "firmware/dsi.h"

using dsi::Citation;
using dsi::numeral;
using dsi::unset;

namespace {

constexpr int kData = limp::pkg::kTagFirstData;
// A probe of these always misses the cache.
constexpr int kMutable = limp::pkg::kTagFirstMutable;

template <int Count, typename Step>
[[gnu::always_inline]] inline void repeat(const Step& step) {
  step();
  if constexpr (Count > 1) repeat<Count - 1>(step);
}

// Long enough for the network to empty, and the sink to fill.
[[gnu::noinline]] void rest() {
  for (int turn = 0; turn < 32; ++turn) dsi::detach();
}

template <typename... Cells>
[[gnu::always_inline]] inline void sting_all(Cells... cells) {
  static_assert(2 * sizeof...(Cells) == costs::kStings);
  rest();
  (dsi::sting_head(cells, numeral(costs::kStungValue)), ...);
  (dsi::sting_tail(cells, numeral(costs::kStungValue)), ...);
}

Citation empty_cell() { return dsi::cons(kData, unset(), unset()); }

void make_each_kind() {
  sting_all(empty_cell(), empty_cell(), empty_cell(), empty_cell());

  const Citation cell = dsi::cons(kMutable, numeral(costs::kProbedValue), dsi::nil());
  rest();
  Citation last = cell;
  repeat<costs::kProbes>([&] { last = dsi::head(cell); });

  // A word has one constant, which a cons needs for its tag, so the value must be in a register.
  const Citation value = numeral(dsi::payload(last) - costs::kProbedValue + costs::kConsedValue);
  rest();
  Citation list = dsi::nil();
  repeat<costs::kConses>([&] { list = dsi::cons(kData, value, list); });
  dsi::head(list);  // or the compiler would make no cell
  rest();
}

Citation prober(Citation cell, Citation /*unused*/) {
  repeat<costs::kProbesOfEach>([cell] { dsi::head(cell); });
  return cell;
}

void interleave(int processes) {
  const Citation cell = dsi::cons(kMutable, numeral(costs::kProbedValue), dsi::nil());
  Citation probers = dsi::nil();
  for (; processes > 0; --processes) {
    probers = dsi::cons(kData, unset(), probers);
    dsi::suspend_head(probers, prober, cell, dsi::nil());
  }
  for (Citation each = probers; !dsi::is_nil(each); each = dsi::tail(each)) {
    dsi::coax(dsi::peek_head(each), 4 * costs::kProbesOfEach);
  }
  for (; !dsi::is_nil(probers); probers = dsi::tail(probers)) dsi::head(probers);
}

}  // namespace

// The input's byte is how many processes are to probe at once, or 0 for a burst of each kind.
int dsi_main() {
  const int processes = dsi::get();
  if (processes == 0) {
    make_each_kind();
  } else {
    interleave(processes);
  }
  return 0;
}
