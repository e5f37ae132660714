#include "testbench/system/protocol/replace_firmware.h"

#include "firmware/dsi.h"

namespace {

using namespace dsi;

constexpr int kPair = limp::pkg::kTagFirstData;
constexpr int kMutable = limp::pkg::kTagFirstMutable;

int values() {
  const Citation cell = cons(kMutable, numeral(1), numeral(2));
  if (replace_head_if(cell, numeral(2), numeral(3)) != numeral(1)) return 1;
  if (replace_head_if(cell, immediate(limp::pkg::kTagFirstImmediate, 1), nil()) != numeral(1)) {
    return 2;
  }
  if (replace_head_if(cell, numeral(1), numeral(100000)) != numeral(1)) return 3;
  if (replace_tail_if(cell, numeral(100000), nil()) != numeral(2)) return 4;
  if (replace_tail_if(cell, numeral(2), cell) != numeral(2)) return 5;
  if (head(cell) != numeral(100000) || tail(cell) != cell) return 6;
  if (replace_tail(cell, nil()) != cell || replace_head(cell, numeral(4)) != numeral(100000)) {
    return 7;
  }
  if (content_head(cell) != numeral(4) || content_tail(cell) != nil()) return 8;
  return head(cell) == numeral(4) && tail(cell) == nil() ? 0 : 9;
}

Citation first_of(Citation value, Citation /*unused*/) { return value; }

int futures() {
  const Citation home = cons(kPair, unset(), nil());
  suspend_head(home, first_of, numeral(7), nil());
  const Citation future = peek_head(home);
  const Citation cell = cons(kMutable, future, nil());
  if (replace_head_if(cell, numeral(7), nil()) != future) return 1;
  if (replace_tail(cell, future) != nil() || content_tail(cell) != future) return 2;
  if (!is_deferred(peek(future))) return 3;

  if (head(cell) != numeral(7)) return 4;
  if (replace_head_if(cell, numeral(7), nil()) != future) return 5;
  if (replace_head_if(cell, future, numeral(7)) != future) return 6;
  if (replace_head_if(cell, future, nil()) != numeral(7)) return 7;
  return content_head(cell) == numeral(7) ? 0 : 8;
}

// Numbers travel in fresh cells, which keeps the collector busy and gives it something to lose.
Citation box(int number) { return cons(kPair, numeral(number), nil()); }
int unbox(Citation boxed) { return payload(head(boxed)); }

// Each round adds one to the shared head by compare and swap, and one to a token that it then
// exchanges for the shared tail. The result is the last token.
Citation worker(Citation shared, Citation /*unused*/) {
  int token = 0;
  for (int round = 0; round < limp::kCounterRounds; ++round) {
    Citation seen = content_head(shared);
    for (Citation expected = nil(); seen != expected;) {
      expected = seen;
      seen = replace_head_if(shared, expected, box(unbox(expected) + 1));
    }
    token = unbox(replace_tail(shared, box(token + 1)));
  }
  return numeral(token);
}

// Demand comes in drips, so it runs out at every word of a worker and arrives during its waits.
void drip(Citation workers, int demand) {
  for (; !is_nil(workers); workers = tail(workers)) coax(peek_head(workers), demand);
  detach();
}

int counter() {
  const Citation shared = cons(kMutable, unset(), unset());
  Citation workers = nil();
  for (int number = 0; number < limp::kCounterWorkers; ++number) {
    workers = cons(kPair, unset(), workers);
    suspend_head(workers, worker, shared, nil());
    if (number % 2 == 0) spark(peek_head(workers));
  }
  for (int pause = 0; pause < 20; ++pause) detach();
  drip(workers, 10);
  sting_head(shared, box(0));
  sting_tail(shared, box(0));
  for (int turn = 0; turn < 24; ++turn) drip(workers, 1 + turn % 8);
  drip(workers, 1000);

  int tokens = 0;
  for (; !is_nil(workers); workers = tail(workers)) tokens += payload(head(workers));
  constexpr int kUpdates = limp::kCounterWorkers * limp::kCounterRounds;
  if (unbox(head(shared)) != kUpdates) return 1;
  return tokens + unbox(tail(shared)) == kUpdates ? 0 : 2;
}

}  // namespace

int dsi_main() {
  switch (get()) {
    case limp::kReplaceValues:
      return values();
    case limp::kReplaceFutures:
      return futures();
    default:
      return counter();
  }
}
