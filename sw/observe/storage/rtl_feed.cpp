#include "sw/observe/storage/rtl_feed.h"

namespace limp::storage {

using profile::field_id;
using profile::FieldId;
using profile::id_of;

RtlFeed::RtlFeed(const Image& image, std::size_t compiled_words, Ledger& ledger) : ledger_(ledger) {
  const std::size_t first_compiled = image.words.size() - compiled_words;
  for (std::size_t pc = 0; pc < image.words.size(); ++pc) {
    const pkg::Microword& word = image.words[pc];
    const bool ends_in_firmware = word.test == pkg::kTestNone && word.next < first_compiled;
    words_.push_back(
        {pc < first_compiled ? 0 : ledger.owner_of_compiled(image.origins.at(pc).function),
         is_exit(word) || ends_in_firmware,
         word.op == pkg::kOpSuspendHead || word.op == pkg::kOpSuspendTail});
  }
}

RtlOptions RtlFeed::rtl_options() {
  RtlOptions options;
  options.watcher = this;
  options.observer = [this](const Transfer& transfer) { observe(transfer); };
  return options;
}

void RtlFeed::clocked(std::uint64_t /*cycle*/, int node, const pkg::LpeEvents& events) {
  if (events.forsook) {
    const FieldId forsaken = field_id(events.probed_place);
    Process& process = suspensions_[forsaken];
    if (process.census == censuses_) ledger_.lose_frames(frames_[forsaken]);
    forget(forsaken, process);
  }
  if (!events.executed) return;
  // The root has no context, and shows zeros.
  FieldId id = field_id(events.place);
  const bool has_port = id == 0 || events.place.zone == pkg::kZoneNone;
  if (has_port) id = ~(id << pkg::kNodeBits | static_cast<FieldId>(node));
  Process& process = has_port ? ports_[id] : suspensions_[id];
  process.exists = true;

  const Word& word = words_.at(events.pc);
  if (word.owner != 0 && (process.is_at_entry || !word.may_be_shared)) {
    process.credit.function = word.owner;
  }
  process.is_at_entry = events.entered;
  follow_storage(events, process.credit);
  follow_calls(events, id, process);
  if (events.converged) forget(id, process);
}

void RtlFeed::follow_storage(const pkg::LpeEvents& events, Credit& credit) {
  const pkg::Context& place = events.probed_place;
  const bool is_code = place.zone == pkg::kZoneCode;
  if (events.probed) ledger_.probed(credit, id_of(place.address), is_code);
  if (events.consed) {
    ledger_.made(credit, id_of(place.address), is_code);
    // A suspension of the cell's last life may have been abandoned.
    for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
      const FieldId id = field_id(place.address, side);
      forget(id, suspensions_[id]);
    }
  }
  if (words_[events.pc].suspends) {
    Process& suspension = suspensions_[field_id(place)];
    suspension.credit = credit.for_suspension();
    suspension.exists = true;
  }
}

void RtlFeed::follow_calls(const pkg::LpeEvents& events, FieldId id, Process& process) {
  if (!events.entered && !(events.returned && process.has_called)) return;
  std::vector<Credit>& frames = frames_[id];
  process.has_called = true;
  if (events.entered) frames.push_back(process.credit);
  if (events.returned && !frames.empty()) {
    process.credit = frames.back();
    frames.pop_back();
  }
}

void RtlFeed::forget(FieldId id, Process& process) {
  if (process.has_called) frames_.erase(id);
  process = {};
}

void RtlFeed::marking_changes(std::uint64_t /*cycle*/, Marking marking) {
  is_in_census_ = marking == Marking::kThorough;
  if (!is_in_census_) return;
  ++censuses_;
  ledger_.census_begins();
  for (auto& [id, process] : ports_) find(id, process);
}

void RtlFeed::observe(const Transfer& transfer) {
  if (transfer.element != Transfer::Element::kLpe ||
      transfer.direction != Transfer::Direction::kLeaves) {
    return;
  }
  const pkg::Message& message = transfer.message;
  if (message.kind == pkg::kMsgSting) {
    ledger_.filled(id_of(message.place.address), message.a, message.b);
  }
  if (message.kind != pkg::kMsgMark || !is_in_census_) return;

  const auto [tag, cell] = message.a;
  ledger_.found_cell(cell);
  for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
    const bool is_deferred = tag < pkg::kTagFirstData;
    if (is_deferred && tag % 2 != side) continue;
    const FieldId id = FieldId{cell} << 1 | side;
    find(id, suspensions_[id]);
  }
}

void RtlFeed::find(FieldId id, Process& process) {
  if (!process.exists || process.census == censuses_) return;
  process.census = censuses_;
  ledger_.found_record(process.credit, false);
  if (!process.has_called) return;
  for (const Credit frame : frames_[id]) ledger_.found_record(frame, true);
}

}  // namespace limp::storage
