#include "sw/observe/profile/activity.h"

namespace limp::profile {

void ActivityTracker::observe(const Transfer& transfer) {
  if (transfer.element != Transfer::Element::kLse ||
      transfer.direction != Transfer::Direction::kEnters) {
    return;
  }
  const pkg::Message& message = transfer.message;
  const pkg::Context& place = message.place;
  if (message.kind == pkg::kMsgSting || message.kind == pkg::kMsgStore) {
    if (message.a.tag != pkg::kTagUnset) fill(transfer.cycle, place.address, pkg::kSideHead);
    if (message.b.tag != pkg::kTagUnset) fill(transfer.cycle, place.address, pkg::kSideTail);
  } else if ((message.kind == pkg::kMsgAwait || message.kind == pkg::kMsgRsvp) &&
             !fields_[field_id(place)].has_value) {
    const int node = message.who.node;
    report_vacancy(node, transfer.cycle);
    // A process that polls is there already.
    if (waiters_.insert({field_id(place), {node, message.who.index}}).second) {
      ++lpes_[node].waits_for_values;
    }
  }
}

void ActivityTracker::clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  Lpe& lpe = lpes_[node];
  report_vacancy(node, cycle);
  lpe.waits += (events.blocked ? 1 : 0) - (events.answered ? 1 : 0);
  if (!events.busy) return;
  if (events.executed) lpe.speculates = events.speculative;
  if (events.consed) fields_.clear(events.probed_place.address);
  report_({node, lpe.speculates ? kSpeculation : kNeededWork, cycle, cycle + 1});
  lpe.reported = cycle + 1;
}

void ActivityTracker::phase_begins(std::uint64_t cycle, pkg::Phase phase) {
  report_until(cycle);
  collecting_ = phase != pkg::kPhaseRun;
}

void ActivityTracker::marking_changes(std::uint64_t cycle, Marking marking) {
  if (marking != Marking::kThorough) return;
  report_until(cycle);
  waiters_.clear();
  for (Lpe& lpe : lpes_) lpe.waits = lpe.waits_for_values = 0;
}

void ActivityTracker::report_until(std::uint64_t cycle) {
  for (std::size_t node = 0; node < lpes_.size(); ++node) {
    report_vacancy(static_cast<int>(node), cycle);
  }
}

// From now on the field's waiters wait only for the network.
void ActivityTracker::fill(std::uint64_t cycle, const pkg::Address& cell, pkg::Side side) {
  const FieldId field = field_id(cell, side);
  fields_[field].has_value = true;
  auto waiter = waiters_.lower_bound({field, {}});
  for (; waiter != waiters_.end() && waiter->first == field; waiter = waiters_.erase(waiter)) {
    const int node = waiter->second.first;
    report_vacancy(node, cycle);
    --lpes_[node].waits_for_values;
  }
}

// The cycles before `until` in which the PMU held no process.
void ActivityTracker::report_vacancy(int node, std::uint64_t until) {
  Lpe& lpe = lpes_[node];
  if (until <= lpe.reported) return;
  Activity activity = kIdle;
  if (lpe.waits > 0) {
    activity = lpe.waits > lpe.waits_for_values ? kAwaitingNetwork : kAwaitingValue;
  }
  report_({node, collecting_ ? kCollecting : activity, lpe.reported, until});
  lpe.reported = until;
}

}  // namespace limp::profile
