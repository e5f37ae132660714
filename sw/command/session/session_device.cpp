#include "sw/command/session/session_device.h"

#include <algorithm>
#include <iostream>
#include <utility>

#include "sw/host/diagnostics.h"

namespace limp::command {
namespace {

constexpr std::chrono::milliseconds kNoticeableTime{500};

}  // namespace

SessionDevice::SessionDevice(FileDevice& files, RunConfig& config,
                             std::function<std::optional<Sources>()> next_entry)
    : files_(files),
      config_(config),
      cycles_per_entry_(std::exchange(config.max_cycles, std::nullopt)),
      next_entry_(std::move(next_entry)) {}

bool SessionDevice::has_work() {
  if (entry_) return true;
  if (std::optional<Sources> source = next_entry_()) entry_ = {std::move(*source), 0, {}};
  return entry_.has_value();
}

void SessionDevice::begin(const Odometer& odometer) {
  odometer_ = odometer;
  state_ = State::kBooting;
  restored_ = 0;
  notice_due_ = std::chrono::steady_clock::now() + kNoticeableTime;
  Bindings bindings;
  bindings.flags = ports::kFlagInteractive;
  symbols_ = {};
  symbols_.set_preamble(bindings.preamble());
}

std::optional<Sources> SessionDevice::end_run(const RunResult& result) {
  const State state = std::exchange(state_, State::kBooting);
  if (state == State::kRunning) finish_entry({result.stats.cycles, result.stats.collections});
  if (state != State::kReplaying || result.ending == Ending::kInterrupted) {
    entry_.reset();
    return std::nullopt;
  }
  // Or every later machine would fail in the same way.
  Entry& failed = journal_[restored_];
  Sources source = failed.source;
  failed.assignments = std::min(assigned_, failed.assignments - 1);
  if (failed.assignments == 0) journal_.erase(journal_.begin() + restored_);
  return source;
}

std::optional<int> SessionDevice::read(int port) {
  if (port == ports::kConsole) return read_console();
  if (port != ports::kRoot) return files_.read(port);
  if (state_ == State::kReady) start_entry();
  return symbols_.next();
}

std::optional<int> SessionDevice::read_console() {
  if (state_ == State::kReplaying && console_at_ < journal_[restored_].console.size()) {
    return journal_[restored_].console[console_at_++];
  }
  const std::optional<int> symbol = files_.read(ports::kConsole);
  if (symbol && state_ == State::kRunning) entry_->console.push_back(*symbol);
  if (symbol && state_ == State::kReplaying) {
    journal_[restored_].console.push_back(*symbol);
    ++console_at_;
  }
  return symbol;
}

void SessionDevice::start_entry() {
  if (restored_ < journal_.size()) {
    state_ = State::kReplaying;
    send(journal_[restored_], journal_[restored_].assignments);
  } else if (has_work()) {
    state_ = State::kRunning;
    send(*entry_, 0);
    files_.console().listen_again();
    if (cycles_per_entry_ && *cycles_per_entry_ <= UINT64_MAX - began_.cycles) {
      config_.max_cycles = began_.cycles + *cycles_per_entry_;
    }
  } else {
    symbols_ = {};
  }
}

void SessionDevice::send(const Entry& entry, std::uint32_t replayed_assignments) {
  std::vector<int> header;
  for (int shift = 0; shift < 32; shift += 8)
    header.push_back(replayed_assignments >> shift & 0xFF);
  symbols_ = InputSymbols(entry.source.texts);
  symbols_.set_preamble(std::move(header));
  assigned_ = 0;
  console_at_ = 0;
  has_asked_for_input_ = false;
  began_ = odometer_();
  evaluating_since_.reset();
  diagnostic_.clear();
}

void SessionDevice::finish_entry(Reading now) {
  config_.max_cycles.reset();
  const std::uint64_t read_at = evaluating_since_.value_or(now.cycles);
  cost_ = {read_at - began_.cycles, now.cycles - read_at, now.collections - began_.collections};
  if (assigned_ != 0) {
    entry_->assignments = assigned_;
    journal_.push_back(std::move(*entry_));
    ++restored_;
  }
  entry_.reset();
}

void SessionDevice::take_signal(char signal) {
  if (signal == pkg::kSignalEvaluationBegins) evaluating_since_ = odometer_().cycles;
  if (signal == pkg::kSignalAssigned) ++assigned_;
  if (signal != pkg::kSignalReady) return;
  if (state_ == State::kReplaying) ++restored_;
  if (state_ == State::kRunning) finish_entry(odometer_());
  state_ = State::kReady;
}

bool SessionDevice::write(int port, pkg::Channel channel, char byte) {
  if (channel == pkg::kChannelSignal) take_signal(byte);
  if (channel == pkg::kChannelSignal || state_ == State::kReplaying) return true;
  if (channel != pkg::kChannelDiagnostic) return files_.write(port, channel, byte);
  if (byte != '\n') {
    diagnostic_ += byte;
    return true;
  }
  const bool open = files_.flush();
  const Sources none;
  std::cerr << render_diagnostic(std::exchange(diagnostic_, {}), entry_ ? entry_->source : none);
  return open;
}

void SessionDevice::announce_replay() {
  if (!std::exchange(notice_due_, std::nullopt)) return;
  std::cerr << "limp: restoring your definitions on a fresh machine; Ctrl-C loses none of them\n";
}

bool SessionDevice::flush() {
  const bool is_due = notice_due_ && std::chrono::steady_clock::now() > *notice_due_;
  if (state_ == State::kReplaying && is_due) announce_replay();
  return files_.flush();
}

// A replay shows no prompts, so it would seem to hang.
bool SessionDevice::wait(PortSet listening) {
  if (state_ == State::kReplaying && !std::exchange(has_asked_for_input_, true)) {
    announce_replay();
    std::cerr << "limp: one of them needs its console input again:\n";
  }
  return files_.wait(listening);
}

}  // namespace limp::command
