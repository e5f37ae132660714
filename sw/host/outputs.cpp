#include "sw/host/outputs.h"

#include <algorithm>
#include <chrono>

#include "sw/host/signals.h"

namespace limp {
namespace {

// How long an interrupted run waits for readers that take nothing.
constexpr std::chrono::seconds kPatience{2};
// How often to look for a FIFO's first reader.
constexpr int kRetryMilliseconds = 100;

}  // namespace

OutputFile& Outputs::open(const std::string& path) {
  return path == "-" ? standard() : files_.emplace_back(path);
}

void Outputs::wait(std::vector<pollfd> inputs) const {
  bool retries = false;
  for (const OutputFile& file : files_) {
    inputs.push_back(file.awaited());
    retries |= file.lacks_reader();
  }
  poll_unless_interrupted(inputs, retries ? kRetryMilliseconds : -1);
}

bool Outputs::drain_to(std::size_t backlog) {
  using Clock = std::chrono::steady_clock;
  // Even with nothing to read, a FIFO's reader must see its end.
  const auto lags = [backlog](const OutputFile& file) {
    return file.backlog() > backlog || (backlog == 0 && file.lacks_reader());
  };
  for (auto last_taken = Clock::now();;) {
    bool open = true;
    std::vector<pollfd> awaited;
    for (OutputFile& file : files_) {
      const std::size_t before = file.backlog();
      open &= file.flush();
      if (file.backlog() != before) last_taken = Clock::now();
      if (file.backlog() != 0) awaited.push_back(file.awaited());
    }
    if (std::none_of(files_.begin(), files_.end(), lags)) return open;
    if (!open && backlog != 0) return false;
    if (interrupting_signal() != 0 && Clock::now() - last_taken > kPatience) {
      for (OutputFile& file : files_) {
        if (file.backlog() != 0 || file.lacks_reader()) file.abandon();
      }
    } else {
      poll(awaited.data(), awaited.size(), kRetryMilliseconds);
    }
  }
}

void Outputs::drain() { drain_to(0); }

void Outputs::finish() {
  drain();
  for (const OutputFile& file : files_) file.check();
}

}  // namespace limp
