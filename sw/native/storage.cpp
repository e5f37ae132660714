#include "sw/native/storage.h"

#include <algorithm>

namespace limp::native {
namespace {

// How much one step of a sweep takes: enough to be rare, and little enough to stay in cache.
constexpr std::uint64_t kCellBatch = 4096;
constexpr int kRecordBatch = 64;

constexpr std::uint64_t record_bytes(std::uint32_t saved_words) {
  return sizeof(Record) + saved_words * sizeof(Word);
}

}  // namespace

Storage::Storage(Core& core, std::uint64_t cells, std::uint64_t records, std::uint32_t saved_words)
    : core_(core),
      cell_count_(cells),
      record_count_(records),
      cells_(cells),
      records_(records * record_bytes(saved_words)),
      cell_marks_(cells),
      record_marks_(records) {
  core.cells = cells_.data();
  core.records = records_.data();
  core.record_bytes = record_bytes(saved_words);
}

bool Storage::sweep_cells() {
  const std::uint8_t* const marks = cell_marks_.data();
  const std::uint8_t* const first = std::find(marks + core_.end_cell, marks + cell_count_, 0);
  const std::uint8_t* const limit = marks + std::min(first - marks + kCellBatch, cell_count_);
  const std::uint8_t* const end = std::find_if(first, limit, [](auto mark) { return mark != 0; });
  core_.next_cell = first - marks;
  core_.end_cell = end - marks;
  cells_swept_ += unused_cells();
  cells_touched_ = std::max(cells_touched_, core_.end_cell);
  return first != end;
}

bool Storage::sweep_records() {
  for (int found = 0; found < kRecordBatch && next_record_ < record_count_; ++next_record_) {
    if (record_marks_[next_record_]) continue;
    Record* const record = core_.record(next_record_);
    record->index = next_record_;
    core_.release(record);
    ++found;
    ++records_swept_;
  }
  records_touched_ = std::max(records_touched_, next_record_);
  return core_.free_records != nullptr;
}

Census Storage::collect(const std::vector<Record*>& roots) {
  std::fill_n(cell_marks_.data(), cells_touched_, 0);
  std::fill_n(record_marks_.data(), records_touched_, false);
  live_ = {};
  started_.clear();
  for (Record* process : roots) {
    mark_process(process);
    to_mark_.push_back(process->home);
  }
  while (!to_mark_.empty()) {
    const Word word = to_mark_.back();
    to_mark_.pop_back();
    mark(word);
  }

  cells_swept_ -= unused_cells();
  core_.next_cell = core_.end_cell = 0;
  core_.free_records = nullptr;
  next_record_ = 0;
  return live_;
}

bool Storage::survived(Word deferred) const {
  return (cell_marks_[payload_of(deferred)] & 1U << side_of(deferred)) != 0;
}

std::uint64_t Storage::shortfall(Store store) const {
  const std::uint64_t all = store == Store::kCells ? cell_count_ : record_count_;
  const std::uint64_t live = store == Store::kCells ? live_.cells : live_.records;
  return live - std::min(live, all * 15 / 16);
}

void Storage::mark(Word word) {
  if (is_deferred(word)) {
    mark_field(word, side_of(word));
  } else if (is_suspended(word)) {
    mark_process(core_.suspension(word));
  } else if (tag_of(word) >= pkg::kTagFirstData) {
    mark_field(word, pkg::kSideTail);
    mark_field(word, pkg::kSideHead);
  }
}

void Storage::mark_field(Word cell, pkg::Side side) {
  std::uint8_t& marks = cell_marks_[payload_of(cell)];
  if ((marks & 1U << side) != 0) return;
  if (marks == 0) ++live_.cells;
  marks |= 1U << side;
  const Word content = core_.field(cell, side);
  if (tag_of(content) >= pkg::kTagFirstDeferred) to_mark_.push_back(content);
}

void Storage::mark_process(Record* process) {
  if (record_marks_[process->index]) return;
  if (process->standing == Standing::kStarted) started_.push_back(process);
  for (Record* record = process; record != &core_.outermost; record = record->link) {
    record_marks_[record->index] = true;
    ++live_.records;
    to_mark_.insert(to_mark_.end(), record->saved(), record->saved() + citations_in(*record));
  }
}

}  // namespace limp::native
