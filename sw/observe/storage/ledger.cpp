#include "sw/observe/storage/ledger.h"

#include <utility>

#include "sw/observe/profile/profile.h"

namespace limp::storage {
namespace {

pkg::Address address_of(std::uint32_t cell) {
  return {cell >> pkg::kOffsetBits, cell % (1U << pkg::kOffsetBits)};
}

}  // namespace

Ledger::Ledger(bool counts_cells, std::uint64_t capacity, GuestFunctions guest_functions)
    : counts_cells_(counts_cells),
      capacity_(capacity),
      guest_functions_(std::move(guest_functions)),
      cells_(std::size_t{1} << pkg::kNodeBits) {
  owner_named(profile::kTopLevel);
  owners_[""] = kNobody;
  for (const auto& [name, functions] : guest_functions_) {
    for (const std::string& function : functions) owner_named(function);
  }
}

std::uint32_t Ledger::owner_of_compiled(const std::string& function) {
  const bool is_users = guest_functions_.empty() || owners_.count(function) != 0;
  return is_users ? owner_named(function) : kNobody;
}

void Ledger::made(Credit maker, std::uint32_t cell, bool is_code) {
  cell_at(cell) = {is_code ? maker.author : maker.function, 0, false};
  if (is_reading_) finder_.note_reuse(cell);
}

void Ledger::filled(std::uint32_t cell, pkg::Citation head, pkg::Citation tail) {
  if (!is_reading_) return;
  pkg::Message sting;
  sting.kind = pkg::kMsgSting;
  sting.place.address = address_of(cell);
  sting.a = head;
  sting.b = tail;
  const auto command = finder_.observe(sting);
  if (!command) return;
  const std::uint32_t owner = owner_of_command(command->name);
  for (const profile::CellId source : command->cells) cell_at(source) = {owner, 0, true};
}

void Ledger::probed(Credit& prober, std::uint32_t cell, bool is_code) {
  const Cell& probed = cell_at(cell);
  if (probed.is_source) prober.author = probed.owner;
  if (is_code && probed.owner != kNobody) prober.function = probed.owner;
}

void Ledger::census_begins() {
  if (is_nearly_full()) when_full_ = counts_;
  ++censuses_;
  found_ = 0;
  counts_.clear();
}

void Ledger::found_cell(std::uint32_t cell) {
  if (!counts_cells_) return;
  Cell& found = cell_at(cell);
  if (std::exchange(found.census, censuses_) != censuses_) count(found.owner, kCells);
}

void Ledger::found_record(Credit credit, bool is_frame) {
  if (!counts_cells_) count(credit.function, is_frame ? kFrames : kSuspensions);
}

void Ledger::lose_frames(const std::vector<Credit>& frames) {
  if (counts_cells_) return;
  for (const Credit frame : frames) --counts_.at(frame.function)[kFrames];
  found_ -= frames.size();
}

Census Ledger::census() const {
  const Counts& counts = is_nearly_full() || when_full_.empty() ? counts_ : when_full_;
  Census census;
  for (std::size_t owner = 0; owner < counts.size(); ++owner) {
    for (const Kind kind : {kCells, kSuspensions, kFrames}) {
      const std::uint64_t count = counts[owner].at(kind);
      if (count != 0) census.push_back({kind, names_[owner], count});
    }
  }
  return census;
}

Ledger::Cell& Ledger::cell_at(std::uint32_t cell) {
  const auto [node, offset] = address_of(cell);
  std::vector<Cell>& store = cells_[node];
  if (offset >= store.size()) store.resize(offset + 1);
  return store[offset];
}

std::uint32_t Ledger::owner_named(const std::string& function) {
  const auto [entry, is_new] = owners_.emplace(function, names_.size());
  if (is_new) names_.push_back(function);
  return entry->second;
}

std::uint32_t Ledger::owner_of_command(const std::string& name) {
  if (guest_functions_.empty()) return owner_named(name);
  std::deque<std::string>& functions = guest_functions_[name];
  if (functions.empty()) return kNobody;
  const std::uint32_t owner = owner_named(functions.front());
  functions.pop_front();
  return owner;
}

void Ledger::count(std::uint32_t owner, Kind kind) {
  if (owner >= counts_.size()) counts_.resize(owner + 1);
  ++counts_[owner].at(kind);
  ++found_;
}

}  // namespace limp::storage
