#include "sw/observe/message_log.h"

#include <fmt/core.h>

namespace limp::observe {
namespace {

// Going down, a route is its LPE's number backwards.
unsigned lpe_at_end_of(unsigned route) {
  unsigned node = 0;
  for (int bit = 0; bit < pkg::kNodeBits; ++bit) node = node << 1 | (route >> bit & 1);
  return node;
}

bool concerns_suspension(const pkg::Message& message) {
  switch (message.kind) {
    case pkg::kMsgSuspend:
    case pkg::kMsgInstall:
    case pkg::kMsgOffer:
    case pkg::kMsgMove:
    case pkg::kMsgCreate:
    case pkg::kMsgCoax:
    case pkg::kMsgSpark:
      return profile::field_id(message.place) != profile::kRootProcess;
    default:
      return false;
  }
}

}  // namespace

void MessageLog::observe(const Transfer& transfer) {
  if (transfer.direction != Transfer::Direction::kLeaves || !selection_.has_cycle(transfer.cycle)) {
    return;
  }
  const pkg::Message& message = transfer.message;
  const bool is_from_lse = transfer.element == Transfer::Element::kLse;
  const int destination = static_cast<int>(
      (is_from_lse ? lpe_at_end_of(message.route) : message.route) % chosen_lpes_.size());
  const int lpe = is_from_lse ? destination : transfer.node;
  const int lse = is_from_lse ? transfer.node : destination;
  if (!chosen_lpes_[lpe] && !chosen_lses_[lse]) return;

  std::string text = notation_.transaction(message, is_from_lse);
  if (concerns_suspension(message)) {
    text += " of=" + quote(attribution_.name_of(attribution_.owner_of(message.place.address)));
  }
  write(transfer.cycle, is_from_lse ? lse_name(lse) : lpe_name(lpe),
        is_from_lse ? lpe_name(lpe) : lse_name(lse), notation_.kind(message), text);
}

// A NEW is no message: the LPE takes the cell that the sink holds for it.
void MessageLog::clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  next_cycle_ = cycle + 1;
  if (events.executed) attribution_.follow_word(events);
  if (events.consed && chosen_lpes_[node] && selection_.has_cycle(cycle)) {
    write(cycle, "sink", lpe_name(node), "New",
          "[new " + location(events.probed_place.address) + "]");
  }
}

void MessageLog::marking_changes(std::uint64_t cycle, Marking marking) {
  remark(cycle, marking == Marking::kNone ? "the collection ends" : "a collection begins");
}

// An LPE gave the signal, so one was clocked in the cycle just past.
void MessageLog::evaluation_begins() {
  attribution_.evaluation_begins();
  remark(next_cycle_, "evaluation begins");
}

void MessageLog::write(std::uint64_t cycle, const std::string& from, const std::string& to,
                       const std::string& kind, const std::string& text) const {
  sink_(fmt::format("{:<7} {:<5} {:<5} {:<7} {}\n", cycle, from, to, kind, text));
}

void MessageLog::remark(std::uint64_t cycle, const std::string& text) const {
  if (selection_.has_cycle(cycle)) sink_(fmt::format("{:<7} | {}\n", cycle, text));
}

}  // namespace limp::observe
