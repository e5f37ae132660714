// Says which Daisy definition each microword works for, by watching alone.
//
// The reader's cells belong to the command that they spell. A code cell belongs where the source
// that its maker last probed does, and a process works for the owner of the code that it last
// probed. A return restores that, and a suspension starts with that of the process that made it.
// A compiled word says whom it works for, and so do the firmware's words that it calls.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "sw/microcode/image.h"
#include "sw/observe/profile/commands.h"
#include "sw/observe/profile/field_map.h"
#include "systemc/rtl_engine.h"

namespace limp::profile {

// A command of the program, the reading of it, or the top level; numbered from 0.
using Owner = std::uint32_t;

// A process is known by its context. The root has none, and shows zeros.
using ProcessId = FieldId;
constexpr ProcessId kRootProcess = 0;

class Attribution {
 public:
  // The image's last words, so many, are a compiled program's.
  Attribution(const Image& image, std::size_t compiled_words);

  // These three must hear of every transfer, signal and completed word.
  void observe(const Transfer& transfer);
  void evaluation_begins() { reading_ = false; }
  // Returns whom the word worked for.
  Owner follow_word(const pkg::LpeEvents& events);

  // Until evaluation begins, all work is reading.
  [[nodiscard]] Owner unless_reading(Owner owner) const { return reading_ ? kReadingOwner : owner; }
  // Whom a suspension in this cell starts out working for.
  Owner owner_of(const pkg::Address& cell) { return cell_at(id_of(cell)).owner; }
  [[nodiscard]] const std::string& name_of(Owner owner) const { return names_[owner]; }
  [[nodiscard]] const std::string* spelling_of(CellId literal) const {
    return finder_.spelling_of(literal);
  }

 private:
  static constexpr Owner kTopLevelOwner = 0;
  static constexpr Owner kReadingOwner = 1;

  struct Cell {
    Owner owner = kTopLevelOwner;
    bool is_source = false;
  };

  struct Frame {
    Owner function = kTopLevelOwner;
    Owner author = kTopLevelOwner;  // of the code that it makes
  };

  struct CompiledWord {
    Owner owner;
    bool may_be_shared;
  };

  struct Process {
    bool is_at_entry = true;
    Frame frame;
    std::vector<Frame> callers;
  };

  void note_fresh_cell(const pkg::Context& place, Frame& frame);
  Cell& cell_at(CellId id);

  std::vector<std::string> names_;        // by Owner
  std::vector<std::vector<Cell>> cells_;  // by LSE and offset
  std::unordered_map<ProcessId, Process> processes_;
  std::size_t first_compiled_;
  std::vector<CompiledWord> compiled_;  // from that one on
  CommandFinder finder_;
  bool reading_ = true;
};

}  // namespace limp::profile
