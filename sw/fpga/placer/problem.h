// What is to be placed, and where it may go. sw/fpga/packed.py writes this for an ECP5.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <istream>
#include <vector>

namespace limp::placer {

// Slots 2k and 2k + 1 of a tile are a slice.
constexpr int kSlots = 18;

constexpr bool is_lut(int slot) { return slot < 8; }
// The slots of block RAMs and multipliers, which few tiles have.
constexpr bool is_block(int slot) { return slot == 16 || slot == 17; }

struct Point {
  std::int16_t x = 0;
  std::int16_t y = 0;
};

inline int distance(Point a, Point b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

struct Cell {
  int unit = 0;
  int dx = 0;  // from its unit's tile
  int slot = 0;
  int pins = 0;
  // Cells of one slice, or of one tile, must agree on each key that is not 0.
  int slice_key = 0;
  std::array<int, 2> tile_keys{};
};

// Cells that move as one, such as a carry chain.
struct Unit {
  int first = 0;
  int end = 0;
  int turns = 0;  // any number below this may be added to all its slots; 0 if it is fixed
  Point start;    // where it is fixed, or should begin; x is negative if that is left open
};

// A way for a signal to go from the cell that drives one net, through a cell, to another net.
struct Arc {
  static constexpr int kRegister = -1;

  int from = 0;
  int to = 0;  // a later net, or kRegister
  int sink = 0;
  float delay = 0;        // inside the sink, in ns
  bool is_wired = false;  // or else the cells have a path of their own
};

struct Net {
  int driver = 0;
  float launch = 0;        // when a register drives it
  std::vector<int> cells;  // those that the router must join, the driver first
};

struct Problem {
  std::int16_t width = 0;
  std::int16_t height = 0;
  std::vector<std::uint32_t> slots;  // the set that each tile has
  std::vector<Cell> cells;
  std::vector<Unit> units;
  std::vector<Net> nets;
  std::vector<Arc> arcs;  // in the order of `from`

  int tile(Point at) const { return at.y * width + at.x; }
};

// Throws std::runtime_error.
Problem read_problem(std::istream& in);

}  // namespace limp::placer
