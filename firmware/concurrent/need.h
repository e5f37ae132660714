// Starts a process that is Needed, without waiting for it.
//
// Need passes only to a process that a Needed one waits for, but then it stays. So the starter
// waits for a relay, which waits for the new process; and once that is Needed it stings the relay's
// field, which lets the starter go on. Nothing cites the relay after that.
#pragma once

#include "firmware/values.h"

namespace daisy {

// A handshake is [ready ! [the relay]].
inline Citation new_handshake() { return internal(unset(), internal(unset(), nil())); }

// The starter's side and the new process's.
void pass_need(Citation handshake, Citation home);
void take_need(Citation handshake);

// The caller must be Needed, and `Run` must begin with take_need() of its first argument. The
// result has the process in its head. It must stay reachable for as long as the process may be
// waiting for another, since the scheduler takes a Needed caller to outlive its callee.
template <dsi::Computation Run>
[[gnu::always_inline]] inline Citation start_needed(Citation job) {
  const Citation handshake = new_handshake();
  const Citation home = internal(unset(), nil());
  dsi::suspend_head(home, Run, handshake, job);
  pass_need(handshake, home);
  return home;
}

// A process that is not Needed stops here until it is next coaxed.
[[gnu::always_inline]] inline void give_up_finite_demand() { dsi::coax(nil(), limp::pkg::kNeeded); }

}  // namespace daisy
