#include "firmware/concurrent/need.h"

namespace daisy {
namespace {

// Enough to bring the new process to its first sting.
constexpr int kLoan = 64;

// Finite demand reaches the new process in fewer parts than this: its own wager, and the halves
// that the relay's probes carry of the loan and of the relay's wager.
constexpr int kMostInstalments = 20;

template <int Count>
[[gnu::always_inline]] inline void outlast_instalments() {
  give_up_finite_demand();
  if constexpr (Count > 1) outlast_instalments<Count - 1>();
}

Citation relay(Citation home, Citation /*unused*/) {
  head(home);
  return nil();
}

}  // namespace

// The relay must be waiting already when it is probed. A probe runs a dormant suspension as a
// subroutine, and only its convergence would end that wait.
[[gnu::noinline]] void pass_need(Citation handshake, Citation home) {
  const Citation relayed = tail(handshake);
  dsi::suspend_head(relayed, relay, home, nil());
  dsi::coax(peek_head(relayed), kLoan);
  head(handshake);
  head(relayed);
  // The native engine passes need on with a coax, and not with a wait.
  dsi::coax(peek_head(home), limp::pkg::kNeeded);
}

// There every probe is such a call, so the starter must find both stings made. The native engine
// ends a turn only at a call or a loop, and neither lies between them.
[[gnu::noinline]] void take_need(Citation handshake) {
  dsi::confirm();
  dsi::sting_head(handshake, nil());
  outlast_instalments<kMostInstalments>();
  dsi::sting_head(tail(handshake), nil());
}

}  // namespace daisy
