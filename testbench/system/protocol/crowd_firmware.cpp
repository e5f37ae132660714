// Many processes on many LPEs race to read cells before they are filled, and to fill one cell.
#include "firmware/dsi.h"

using dsi::Citation;
using dsi::numeral;
using dsi::payload;
using dsi::unset;

namespace {

constexpr int kCell = limp::pkg::kTagFirstData;
constexpr int kBallot = limp::pkg::kTagFirstMutable;
constexpr int kReaders = 12;
constexpr int kRounds = 60;

// `shared` is [late value ! ballot]. The result tells both the value and who won the ballot.
Citation reader(Citation shared, Citation number) {
  const Citation ballot = dsi::tail(shared);
  dsi::sting_head(ballot, number);
  const int winner = payload(dsi::head(ballot));
  return numeral(payload(dsi::head(dsi::head(shared))) * kReaders + winner);
}

// Whether all readers agree on a winner, and see this round's value in a cell that they were
// given before it was stung.
bool agree(int round) {
  const Citation late = dsi::cons(kCell, unset(), unset());
  const Citation shared = dsi::cons(kCell, late, dsi::cons(kBallot, unset(), unset()));
  Citation readers = dsi::nil();
  for (int number = 0; number < kReaders; ++number) {
    readers = dsi::cons(kCell, unset(), readers);
    dsi::suspend_head(readers, reader, shared, numeral(number));
    dsi::coax(dsi::peek_head(readers), 5000);
  }
  for (int pause = round; pause > 0; --pause) dsi::detach();
  dsi::sting_head(late, numeral(round));

  const int first = payload(dsi::head(readers));
  if (first / kReaders != round) return false;
  for (; !dsi::is_nil(readers); readers = dsi::tail(readers)) {
    if (payload(dsi::head(readers)) != first) return false;
  }
  return true;
}

}  // namespace

int dsi_main() {
  for (int round = 0; round < kRounds; ++round) {
    if (!agree(round)) return 1;
  }
  return 0;
}
