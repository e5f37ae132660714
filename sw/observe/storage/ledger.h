// Credits each cell and record to one of the user's definitions.
//
// A code cell belongs to the command whose source its maker last probed, and a process works for
// the owner of the code that it last probed. The code of the library, and of a guest's run time,
// has no owner, so what it makes counts for its caller.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "sw/engine/storage_watcher.h"
#include "sw/observe/profile/commands.h"
#include "sw/observe/storage/census.h"

namespace limp::storage {

// For a guest's translation: by the name that commands assign, the user's function that each of
// them was made for, in order, or nothing for the run time's. It is empty for Daisy.
using GuestFunctions = std::map<std::string, std::deque<std::string>>;

class Ledger final : public StorageWatcher {
 public:
  // It counts cells or else records, of which `capacity` would fill a store.
  Ledger(bool counts_cells, std::uint64_t capacity, GuestFunctions guest_functions);

  // Commands are looked for only while this holds, as it does at first.
  void set_reading(bool is_reading) { is_reading_ = is_reading; }
  // The Credit::function of a compiled word's function, which is 0 unless that is the user's.
  std::uint32_t owner_of_compiled(const std::string& function);

  void made(Credit maker, std::uint32_t cell, bool is_code) override;
  void filled(std::uint32_t cell, pkg::Citation head, pkg::Citation tail) override;
  void probed(Credit& prober, std::uint32_t cell, bool is_code) override;
  void census_begins() override;
  void found_cell(std::uint32_t cell) override;
  void found_record(Credit credit, bool is_frame) override;
  // These were found, and then their process was forsaken.
  void lose_frames(const std::vector<Credit>& frames);

  // The last that found a store nearly full, since a run may go on for a while after a process has
  // been forsaken; or else the last of all.
  [[nodiscard]] Census census() const;

 private:
  static constexpr std::uint32_t kNobody = 0;

  struct Cell {
    std::uint32_t owner = kNobody;
    std::uint32_t census = 0;  // the last that found it
    bool is_source = false;
  };

  using Counts = std::vector<std::array<std::uint64_t, kKindCount>>;  // by owner

  Cell& cell_at(std::uint32_t cell);
  std::uint32_t owner_named(const std::string& function);
  std::uint32_t owner_of_command(const std::string& name);
  void count(std::uint32_t owner, Kind kind);
  [[nodiscard]] bool is_nearly_full() const { return 4 * found_ >= 3 * capacity_; }

  bool counts_cells_;
  std::uint64_t capacity_;
  GuestFunctions guest_functions_;  // of the commands still to be read
  bool is_reading_ = true;
  profile::CommandFinder finder_;
  std::vector<std::string> names_;  // by owner
  std::map<std::string, std::uint32_t> owners_;
  std::vector<std::vector<Cell>> cells_;  // by LSE and offset

  std::uint32_t censuses_ = 0;
  std::uint64_t found_ = 0;
  Counts counts_;
  Counts when_full_;
};

}  // namespace limp::storage
