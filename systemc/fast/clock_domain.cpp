#include "systemc/fast/clock_domain.h"

#include <utility>

namespace limp::fast {

ClockDomain::ClockDomain(bool skip_idle, std::function<void()> prepare)
    : skip_idle_(skip_idle),
      shards_(1, Shard(1, skip_idle)),
      steps_{[this](int shard) { step(shard, 0); }, [this](int shard) { step(shard, 1); }},
      pool_(std::move(prepare)) {}

Seat& ClockDomain::add(Element& element, double place) {
  spread_over(1);
  Seat& seat = seats_.emplace_back();
  seat.element = &element;
  seat.number = static_cast<int>(places_.size());
  places_.push_back(place);
  seat_of_[&element] = &seat;
  wake(seat);
  return seat;
}

void ClockDomain::attach(Element& writer, const Wire& wire) {
  spread_over(1);
  seat_of(writer).near_wires.push_back(wire);
}

void ClockDomain::set_reset(bool asserted) {
  for (Seat& seat : seats_) {
    seat.element->set_reset(asserted);
    wake(seat);
  }
}

void ClockDomain::spread_over(int threads) {
  if (threads == static_cast<int>(shards_.size())) return;
  for (int shard = 0; shard < static_cast<int>(shards_.size()); ++shard) open_mail(shard, parity_);

  shards_.assign(threads, Shard(threads, skip_idle_));
  for (Seat& seat : seats_) {
    seat.shard = static_cast<int>(places_[seat.number] * threads);
    shards_[seat.shard].admit(seat);
  }
  std::vector<Wire> wires;
  for (Seat& seat : seats_) {
    wires = seat.near_wires;
    for (const Mail& mail : seat.far_wires) wires.push_back(mail.wire);
    seat.near_wires.clear();
    seat.far_wires.clear();
    for (const Wire& wire : wires) {
      if (wire.reader->shard == seat.shard) {
        seat.near_wires.push_back(wire);
      } else {
        Mail& mail = seat.far_wires.emplace_back(Mail{wire, wire.reader->shard});
        wire.update(mail.words.data(), wire.sink);
      }
    }
  }
}

void ClockDomain::step(int shard, int parity) {
  open_mail(shard, parity ^ 1);
  shards_[shard].empty_outboxes(parity);
  shards_[shard].cycle(parity);
}

void ClockDomain::open_mail(int shard, int parity) {
  for (const Shard& sender : shards_) shards_[shard].open_mail(sender, shard, parity);
}

}  // namespace limp::fast
