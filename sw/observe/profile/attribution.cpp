#include "sw/observe/profile/attribution.h"

#include "sw/observe/profile/profile.h"

namespace limp::profile {

Attribution::Attribution(const Image& image, std::size_t compiled_words)
    : names_{kTopLevel, kReading},
      cells_(std::size_t{1} << pkg::kNodeBits),
      first_compiled_(image.words.size() - compiled_words) {
  std::unordered_map<std::string, Owner> owners = {{kTopLevel, kTopLevelOwner}};
  for (std::size_t pc = first_compiled_; pc < image.words.size(); ++pc) {
    const std::string& name = image.origins.at(pc).function;
    const auto [owner, is_new] = owners.emplace(name, names_.size());
    if (is_new) names_.push_back(name);
    const pkg::Microword& word = image.words[pc];
    const bool ends_in_firmware = word.test == pkg::kTestNone && word.next < first_compiled_;
    compiled_.push_back({owner->second, is_exit(word) || ends_in_firmware});
  }
}

void Attribution::observe(const Transfer& transfer) {
  if (!reading_ || transfer.element != Transfer::Element::kLpe ||
      transfer.direction != Transfer::Direction::kLeaves) {
    return;
  }
  const auto command = finder_.observe(transfer.message);
  if (!command) return;
  for (const CellId id : command->cells) cell_at(id) = {static_cast<Owner>(names_.size()), true};
  names_.push_back(command->name);
}

Owner Attribution::follow_word(const pkg::LpeEvents& events) {
  const ProcessId id = field_id(events.place);
  const auto [entry, is_new] = processes_.try_emplace(id);
  auto& [is_at_entry, frame, callers] = entry->second;
  if (is_new) {
    frame.function = id == kRootProcess ? kTopLevelOwner : owner_of(events.place.address);
    frame.author = frame.function;
  }

  const bool is_compiled = events.pc >= first_compiled_;
  if (is_compiled) {
    const CompiledWord& word = compiled_.at(events.pc - first_compiled_);
    if (is_at_entry || !word.may_be_shared) frame = {word.owner, word.owner};
  }
  is_at_entry = events.entered;
  if (events.consed) note_fresh_cell(events.probed_place, frame);
  if (events.probed && !is_compiled) {
    const Cell& cell = cell_at(id_of(events.probed_place.address));
    if (events.probed_place.zone == pkg::kZoneCode) frame = {cell.owner, cell.owner};
    if (cell.is_source) frame.author = cell.owner;
  }

  const Owner function = frame.function;
  if (events.entered) callers.push_back(frame);
  if (events.returned && !callers.empty()) {
    frame = callers.back();
    callers.pop_back();
  }
  if (events.converged) processes_.erase(id);
  return function;
}

void Attribution::note_fresh_cell(const pkg::Context& place, Frame& frame) {
  // Resolving a function counts as part of it.
  if (place.zone == pkg::kZoneCode) frame.function = frame.author;
  cell_at(id_of(place.address)) = {frame.function, false};
  finder_.note_reuse(id_of(place.address));
  // A suspension of the cell's last life may have been abandoned.
  for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
    const ProcessId id = field_id(place.address, side);
    if (id != kRootProcess) processes_.erase(id);
  }
}

Attribution::Cell& Attribution::cell_at(CellId id) {
  std::vector<Cell>& store = cells_[id >> pkg::kOffsetBits];
  const std::size_t offset = id % (1U << pkg::kOffsetBits);
  if (offset >= store.size()) store.resize(offset + 1);
  return store[offset];
}

}  // namespace limp::profile
