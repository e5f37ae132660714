// Finds a program's commands among the stings that the firmware's reader sends. No other part of
// the host knows how the firmware lays out its cells.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "limp_pkg.h"

namespace limp::profile {

// A cell's address, as in the payload of a citation.
using CellId = std::uint32_t;

inline CellId id_of(const pkg::Address& cell) {
  return cell.node << pkg::kOffsetBits | cell.offset;
}

std::string utf8(unsigned point);

struct Command {
  std::string name;           // that it assigns, or else which of the expressions it is
  std::vector<CellId> cells;  // of its source graph
};

class CommandFinder {
 public:
  // Takes each message that an LPE sends while the program is read.
  std::optional<Command> observe(const pkg::Message& message);

  // Of a literal that was made while the program was read, or else null.
  [[nodiscard]] const std::string* spelling_of(CellId literal) const;
  void note_reuse(CellId cell) { spellings_.erase(cell); }

 private:
  struct Cell {
    pkg::Citation head;
    pkg::Citation tail;
  };

  std::string spell(const pkg::Citation& name);
  std::vector<CellId> take_graph(CellId root);

  std::unordered_map<CellId, Cell> cells_;
  std::unordered_map<CellId, std::string> spellings_;
  int expressions_ = 0;
};

}  // namespace limp::profile
