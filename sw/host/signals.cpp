#include "sw/host/signals.h"

#include <csignal>

namespace limp {
namespace {

// A handler can reach nothing but globals.
std::atomic<bool> interrupted{false};
std::atomic<int> last_signal{0};

void note_signal(int number) {
  last_signal = number;
  interrupted = true;
}

// Returns the mask to restore.
sigset_t block_signals() {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &usual);
  return usual;
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  std::signal(SIGINT, note_signal);
  std::signal(SIGTERM, note_signal);
  // A run under nohup goes on.
  if (std::signal(SIGHUP, note_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
  return interrupted;
}

int interrupting_signal() { return last_signal; }

void forget_interrupt() {
  const sigset_t usual = block_signals();
  if (last_signal == SIGINT) {
    last_signal = 0;
    interrupted = false;
  }
  sigprocmask(SIG_SETMASK, &usual, nullptr);
}

void poll_unless_interrupted(std::vector<pollfd>& files, int milliseconds) {
  const sigset_t usual = block_signals();
  const timespec limit{milliseconds / 1000, milliseconds % 1000 * 1'000'000L};
  if (!interrupted) ppoll(files.data(), files.size(), milliseconds < 0 ? nullptr : &limit, &usual);
  sigprocmask(SIG_SETMASK, &usual, nullptr);
}

void ignore_broken_pipes() { std::signal(SIGPIPE, SIG_IGN); }

}  // namespace limp
