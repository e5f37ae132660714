#include "sw/native/holdings.h"

#include <algorithm>

namespace limp::native {

Holdings::Holdings(const Core& core, const Storage& storage, Store store,
                   const std::vector<Record*>& roots, const Strands& strands)
    : core_(core),
      store_(store),
      fields_(2 * storage.cell_count()),
      processes_(storage.record_count()) {
  for (const std::vector<Record*>& strand : strands) {
    for (const Record* process : strand) processes_[process->index] = kCommon;
    alone_.emplace_back(strand.size());
  }
  reached_first_ = alone_;

  for (const Record* process : roots) processes_[process->index] = kCommon;
  for (Record* process : roots) {
    to_reach_.push_back(process->home);
    trace(process, kCommon);
  }
  for (std::size_t strand = 0; strand < strands.size(); ++strand) {
    for (std::size_t place = strands[strand].size(); place-- > 0;) {
      holders_.push_back({strand, place});
      trace(strands[strand][place], holders_.size() - 1);
    }
  }
}

void Holdings::trace(Record* process, Label holder) {
  const std::uint64_t records = push_roots_of(process);
  Label own = kUnreached;
  relabel(own, holder, store_ == Store::kRecords ? records : 0);
  while (!to_reach_.empty()) {
    const Word word = to_reach_.back();
    to_reach_.pop_back();
    if (is_deferred(word)) {
      reach_field(word, side_of(word), holder);
    } else if (is_suspended(word)) {
      reach_process(core_.suspension(word), holder);
    } else if (tag_of(word) >= pkg::kTagFirstData) {
      reach_field(word, pkg::kSideTail, holder);
      reach_field(word, pkg::kSideHead, holder);
    }
  }
}

// A cell counts for the first holder to reach either field, and as shared once its head is.
void Holdings::reach_field(Word cell, pkg::Side side, Label holder) {
  Label* const labels = &fields_[2 * std::uint64_t{payload_of(cell)}];
  const bool is_new = labels[pkg::kSideHead] == kUnreached && labels[pkg::kSideTail] == kUnreached;
  const bool counts = is_new || (side == pkg::kSideHead && labels[side] != kUnreached);
  if (relabel(labels[side], holder, store_ == Store::kCells && counts ? 1 : 0)) {
    to_reach_.push_back(core_.field(cell, side));
  }
}

// It has not started, and so has no frames, unless it is Needed.
void Holdings::reach_process(Record* process, Label holder) {
  if (relabel(processes_[process->index], holder, store_ == Store::kRecords ? 1 : 0)) {
    push_roots_of(process);
  }
}

// Returns whether the label changed, which it does at most twice.
bool Holdings::relabel(Label& label, Label holder, std::uint64_t amount) {
  const Holder& next = holders_[holder];
  if (label == kUnreached) {
    label = holder;
    if (holder == kCommon) return true;
    alone_[next.strand][next.place] += amount;
    reached_first_[next.strand][next.place] += amount;
    return true;
  }
  const Holder& first = holders_[label];
  if (label == kCommon || first.strand == next.strand) return false;
  std::uint64_t& alone = alone_[first.strand][first.place];
  alone -= std::min(alone, amount);
  label = kCommon;
  return true;
}

// Returns how many records it has.
std::uint64_t Holdings::push_roots_of(Record* process) {
  std::uint64_t records = 0;
  for (Record* record = process; record != &core_.outermost; record = record->link, ++records) {
    to_reach_.insert(to_reach_.end(), record->saved(), record->saved() + citations_in(*record));
  }
  return records;
}

}  // namespace limp::native
