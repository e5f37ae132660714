// Many processes sting, overwrite and probe one mutable cell, which bypasses every cache.
#include "testbench/system/machine/firmware/hammer.h"

#include "firmware/dsi.h"

namespace {

using namespace dsi;

constexpr int kPair = limp::pkg::kTagFirstData;
constexpr int kMutable = limp::pkg::kTagFirstMutable;
constexpr int kAmpleDemand = 100000;

// Returns in how many rounds it found its own number in the head, for which all of them race.
Citation worker(Citation anvil, Citation number) {
  int wins = 0;
  for (int round = 0; round < limp::kHammerRounds; ++round) {
    // Stings need no answer, so a burst of them fills the queues.
    sting_head(anvil, number);
    sting_head(anvil, number);
    sting_head(anvil, number);
    sting_head(anvil, number);
    store_tail(anvil, number);
    if (head(anvil) == number) ++wins;
  }
  return numeral(wins);
}

}  // namespace

int dsi_main() {
  const Citation anvil = cons(kMutable, unset(), nil());
  Citation workers = nil();
  for (int number = 0; number < limp::kHammerWorkers; ++number) {
    workers = cons(kPair, unset(), workers);
    suspend_head(workers, worker, anvil, numeral(number));
    coax(peek_head(workers), kAmpleDemand);
  }
  for (; !is_nil(workers); workers = tail(workers)) {
    put(limp::pkg::kChannelOutput, payload(head(workers)));
  }
  return 0;
}
