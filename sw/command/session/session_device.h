// Feeds a session's entries to a machine. A machine whose run is cut short is lost, so this also
// keeps the entries that assigned, and has the next machine make those assignments again.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sw/command/run/devices.h"
#include "sw/command/run/sources.h"
#include "sw/engine/engine.h"
#include "sw/engine/input_symbols.h"

namespace limp::command {

struct Cost {
  std::uint64_t reading = 0;  // cycles
  std::uint64_t evaluating = 0;
  std::uint64_t collections = 0;
};

class SessionDevice : public Device {
 public:
  // `files` serves the console and the screen. `config` is the one that the engine runs on: its
  // limit on cycles is moved for each entry. The machine stands still while `next_entry` blocks.
  SessionDevice(FileDevice& files, RunConfig& config,
                std::function<std::optional<Sources>()> next_entry);

  // Whether there is an entry to start a machine for. If need be, it asks for one.
  bool has_work();

  // Takes stock once a run has ended. If a replay failed, it gives up the assignments that could
  // not be made again, and returns their entry.
  std::optional<Sources> end_run(const RunResult& result);

  // Of the last entry, finished or not.
  const std::optional<Cost>& cost() const { return cost_; }

  void begin(const Odometer& odometer) override;
  int ports() const override { return files_.ports(); }
  std::optional<int> read(int port) override;
  bool write(int port, pkg::Channel channel, char byte) override;
  bool flush() override;
  bool wait(PortSet listening) override;

 private:
  struct Entry {
    Sources source;
    std::uint32_t assignments = 0;
    std::vector<int> console;  // what it read there, which a replay reads again
  };
  enum class State { kBooting, kReady, kReplaying, kRunning };

  void start_entry();
  void send(const Entry& entry, std::uint32_t replayed_assignments);
  void finish_entry(Reading now);
  void take_signal(char signal);
  std::optional<int> read_console();
  void announce_replay();

  FileDevice& files_;
  RunConfig& config_;
  std::optional<std::uint64_t> cycles_per_entry_;
  std::function<std::optional<Sources>()> next_entry_;

  std::vector<Entry> journal_;
  std::optional<Entry> entry_;  // running, or waiting for the replay to end
  std::optional<Cost> cost_;

  // Of the present machine.
  Odometer odometer_;
  State state_ = State::kBooting;
  InputSymbols symbols_;
  std::size_t restored_ = 0;  // entries of the journal
  std::optional<std::chrono::steady_clock::time_point> notice_due_;

  // Of the present entry or replay.
  std::uint32_t assigned_ = 0;
  std::size_t console_at_ = 0;
  bool has_asked_for_input_ = false;
  Reading began_;
  std::optional<std::uint64_t> evaluating_since_;
  std::string diagnostic_;
};

}  // namespace limp::command
