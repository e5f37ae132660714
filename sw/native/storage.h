// The native engine's cells and records. As in the machine, a collection only marks, and
// allocation does the sweep.
#pragma once

#include <cstdint>
#include <vector>

#include "sw/native/core.h"
#include "sw/native/lazy_array.h"

namespace limp::native {

enum class Store { kCells, kRecords };

// What a collection found alive.
struct Census {
  std::uint64_t cells = 0;
  std::uint64_t records = 0;
};

class Storage {
 public:
  // Points `core` at the new storage.
  Storage(Core& core, std::uint64_t cells, std::uint64_t records, std::uint32_t saved_words);

  // Each gives the core more to allocate from, or returns false if its sweep has ended.
  bool sweep_cells();
  bool sweep_records();

  // Marks what the given processes reach, and starts both sweeps again.
  Census collect(const std::vector<Record*>& roots);
  // Whether the last collection reached the field behind a deferred citation.
  bool survived(Word deferred) const;

  bool cell_survived(std::uint64_t cell) const { return cell_marks_[cell] != 0; }
  bool record_survived(std::uint64_t index) const { return record_marks_[index]; }
  // The processes that it reached whose standing is kStarted.
  const std::vector<Record*>& started() const { return started_; }

  // How much more it should have freed. Going on with under a sixteenth free would be thrashing.
  std::uint64_t shortfall(Store store) const;

  std::uint64_t cell_count() const { return cell_count_; }
  std::uint64_t record_count() const { return record_count_; }
  std::uint64_t records_swept() const { return records_swept_; }
  std::uint64_t cells_allocated() const { return cells_swept_ - unused_cells(); }

 private:
  std::uint64_t unused_cells() const { return core_.end_cell - core_.next_cell; }

  void mark(Word word);
  void mark_field(Word cell, pkg::Side side);
  void mark_process(Record* process);

  Core& core_;
  std::uint64_t cell_count_;
  std::uint64_t record_count_;
  LazyArray<Cell> cells_;
  LazyArray<char> records_;
  LazyArray<std::uint8_t> cell_marks_;  // a bit for each side
  LazyArray<bool> record_marks_;

  std::uint64_t next_record_ = 0;
  // No mark lies beyond these, so a collection need not touch the pages there.
  std::uint64_t cells_touched_ = 0;
  std::uint64_t records_touched_ = 0;
  std::uint64_t cells_swept_ = 0;
  std::uint64_t records_swept_ = 0;

  std::vector<Word> to_mark_;
  std::vector<Record*> started_;
  Census live_;
};

}  // namespace limp::native
