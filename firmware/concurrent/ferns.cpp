// A prober scans the whole chain of unsettled ferns in rounds, and lends each element the same
// demand. A race of E against the head of F would halve the share at every step down the chain.
#include "firmware/concurrent/ferns.h"

#include "firmware/eval/errons.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {
namespace {

// Small, because a loser spends what it holds before it stops.
constexpr int kLoan = 256;

// A round visits only so many ferns, since the chain may be a ring.
constexpr int kFirstReach = 16;

// set:L takes this many cells at a time from a list that exists already, which may be a ring too.
constexpr int kBatch = 32;

constexpr unsigned kHashMultiplier = 0x9E3779B1;

enum Outcome : int { kWon, kUndecided, kOutOfReach, kOnlyErrons };

// A pair is cited as an internal cell once its element has entered the race.
bool has_raced(Citation pair) { return tag_of(pair) == kInternal; }

// At first the element is only sparked, so that it can move to an idle LPE before it starts.
void urge(Citation node, Citation pair, Citation element) {
  if (has_raced(pair)) return dsi::coax(element, kLoan);
  dsi::end_poll();  // a spark may not start, so there must be another round
  dsi::spark(element, kLoan);
  dsi::store_tail(node, dsi::retag(kInternal, pair));
}

// Whether an element that has a value lets the round go on, to tie with those behind it. Were it
// never to, a merge that puts each stream's next element in front would starve the last stream.
// A loser gets a new fern, so the address is a new toss each time.
bool gives_way(Citation node) {
  // One multiplication leaves long runs where ferns are allocated at a steady stride.
  const unsigned mixed = static_cast<unsigned>(payload(node)) * kHashMultiplier;
  return static_cast<int>((mixed ^ mixed >> 15) * kHashMultiplier) < 0;
}

// The fern's own element goes in front, unless another prober has settled it.
[[gnu::noinline]] Outcome claim(Citation node) {
  dsi::sting_head(node, dsi::retag(kList, tail(node)));
  return kWon;
}

// The contenders that a round has met: unset for none, the only one, or nil for several.
Citation joined(Citation contenders, Citation contender) {
  return is_unset(contenders) ? contender : nil();
}

// The chain ends in a suspended tail; in a list, which offers just its head; or in neither.
// `ready` is a fern whose element has a value, or nil.
[[gnu::noinline]] Outcome end_round(Citation ending, Citation contenders, Citation ready) {
  const Citation offer = is_list(ending) ? peek_head(ending) : ending;
  if (dsi::is_deferred(offer)) {
    dsi::coax(offer, kLoan);
    contenders = joined(contenders, offer);
  } else if (is_list(ending) && !is_erron(offer)) {
    return kWon;
  }
  if (!is_nil(ready)) return claim(ready);
  // A list's erron goes before a fern's, as there may be values behind it.
  if (is_unset(contenders)) return is_list(ending) ? kWon : kOnlyErrons;
  if (is_nil(contenders)) {
    dsi::poll();
  } else {
    dsi::end_poll();
    dsi::force(contenders);
  }
  return kUndecided;
}

// The list that a fern has been settled as; anything else as it is.
Citation as_settled(Citation node) {
  if (!is_fern(node)) return node;
  const Citation promotion = peek_head(node);
  return is_list(promotion) ? promotion : node;
}

// After kWon, the first list that the chain leads to has the winner for its head.
[[gnu::noinline]] Outcome run_round(Citation node, int reach) {
  Citation contenders = unset();
  Citation ready = nil();
  for (; reach != 0; --reach) {
    node = as_settled(node);
    if (!is_fern(node)) return end_round(node, contenders, ready);
    const Citation pair = tail(node);
    const Citation element = peek_head(pair);
    if (dsi::is_deferred(element)) {
      urge(node, pair, element);
      contenders = joined(contenders, element);
    } else if (!is_erron(element)) {
      if (!has_raced(pair) || !gives_way(node)) return claim(node);
      ready = node;
    }
    node = peek_tail(pair);
  }
  return is_nil(ready) ? kOutOfReach : claim(ready);
}

// Brings the winner up the chain: {E ! [W ! R]} becomes [W ! {E ! R}]. Each sting may lose to
// another prober's, so what goes on up is what the fern holds afterwards.
[[gnu::noinline]] Citation promote(Citation root) {
  Citation passed = nil();
  Citation cell = as_settled(root);
  for (; is_fern(cell); cell = as_settled(tail(tail(cell)))) passed = internal(cell, passed);
  for (; !is_nil(passed); passed = tail(passed)) {
    const Citation node = head(passed);
    const Citation losers = fern(internal(peek_head(tail(node)), peek_tail(cell)));
    dsi::sting_head(node, list_cell(head(cell), losers));
    cell = head(node);
  }
  return cell;
}

Citation unordered_rest(Citation rest, Citation /*unused*/) { return unordered(dsi::force(rest)); }

}  // namespace

[[gnu::noinline]] Citation settle(Citation root) {
  const Citation promotion = peek_head(root);
  if (is_list(promotion)) return promotion;
  for (int reach = kFirstReach;;) {
    const Outcome outcome = run_round(root, reach);
    if (outcome == kUndecided) continue;
    dsi::end_poll();
    if (outcome == kOutOfReach) {
      reach = static_cast<int>(static_cast<unsigned>(reach) << 1 | 1);
    } else {
      if (outcome == kOnlyErrons) claim(root);
      return promote(root);
    }
  }
}

[[gnu::noinline]] Citation unordered(Citation list) {
  if (!may_be_list(list)) return is_nil(list) ? list : reject(kNotAList, primitive(kSet), list);
  const Citation dummy = open_list();
  Citation last = dummy;
  for (int room = kBatch; room > 0 && may_be_list(list); --room) {
    const Citation cell = in_any_order(list);
    const Citation pair = list_cell(peek_head(cell), unset());
    dsi::sting_tail(last, fern(pair));
    last = pair;
    list = peek_tail(cell);
  }
  if (is_nil(list)) return close_list(dummy, last, list);
  dsi::suspend_tail(last, unordered_rest, list, nil());
  return tail(dummy);
}

}  // namespace daisy
