// Signals that should end a run in good order.
#pragma once

#include <poll.h>

#include <atomic>
#include <vector>

namespace limp {

// From here on SIGINT, SIGTERM and SIGHUP only set the returned flag.
const std::atomic<bool>& catch_interrupts();

// The signal that set it, or 0.
int interrupting_signal();

// Clears the flag if Ctrl-C set it, for a session that goes on.
void forget_interrupt();

// Polls, for ever if `milliseconds` is negative, but returns once the flag is set, however short
// a time before the call that was.
void poll_unless_interrupted(std::vector<pollfd>& files, int milliseconds);

// Makes a closed pipe an error of the write, not a fatal signal.
void ignore_broken_pipes();

}  // namespace limp
