#include "sw/native/watching.h"

#include "sw/native/storage.h"

namespace limp::native {
namespace {

pkg::Citation citation_of(Word word) {
  return {static_cast<unsigned>(tag_of(word)), payload_of(word)};
}

bool cites_code(Word cell) { return tag_of(cell) >= pkg::kTagFirstCode; }

}  // namespace

void Watching::consed(Word cell, Word head, Word tail) {
  watcher_.made(credit(), payload_of(cell), cites_code(cell));
  watcher_.filled(payload_of(cell), citation_of(head), citation_of(tail));
}

void Watching::stung(Word cell, pkg::Side side, Word value) {
  const pkg::Citation unset{pkg::kTagUnset, 0};
  const bool is_head = side == pkg::kSideHead;
  watcher_.filled(payload_of(cell), is_head ? citation_of(value) : unset,
                  is_head ? unset : citation_of(value));
}

void Watching::probed(Word cell) { watcher_.probed(credit(), payload_of(cell), cites_code(cell)); }

void Watching::suspended(const Record& process) {
  const Credit maker = credit();
  entry(process.index) = {maker.for_suspension(), false};
}

void Watching::entered(const Record& frame) {
  const Credit caller = credit();
  entry(frame.index) = {caller, true};
}

void Watching::returned(const Record& frame) {
  const Credit caller = entry(frame.index).credit;
  credit() = caller;
}

void Watching::take_census() {
  watcher_.census_begins();
  for (std::uint64_t cell = 0; cell < storage_.cell_count(); ++cell) {
    if (storage_.cell_survived(cell)) watcher_.found_cell(cell);
  }
  for (std::uint64_t index = 0; index < storage_.record_count(); ++index) {
    if (!storage_.record_survived(index)) continue;
    const auto [credit, is_frame] = entry(index);
    watcher_.found_record(credit, is_frame);
  }
}

Watching::Entry& Watching::entry(std::uint64_t record) {
  if (record >= records_.size()) records_.resize(record + 1);
  return records_[record];
}

}  // namespace limp::native
