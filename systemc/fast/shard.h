// The elements that one thread clocks, and the wires that leave them.
//
// A cycle has two phases, as with sc_signal: every scheduled element sees the edge, and only then
// do their outputs reach their neighbours. An element is scheduled again if it is active or an
// input of its changed, so the work of a cycle does not grow with the number of idle elements.
//
// A neighbour in another shard may still be at its edge, so a change for it goes by mail, which its
// own thread opens at the start of the next cycle.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "systemc/verilator/element.h"

namespace limp::fast {

struct Seat;

// Half of a link: from one model's output port to another's input port.
struct Wire {
  static constexpr int kMostWords = std::max(pkg::Up::kWords, pkg::Down::kWords);
  using Words = std::array<unsigned, kMostWords>;

  const unsigned* source = nullptr;
  unsigned* sink = nullptr;
  Seat* reader = nullptr;
  bool goes_up = false;

  // Copies as many words as the wire has, and returns whether they differed.
  bool update(unsigned* to, const unsigned* from) const {
    return goes_up ? update<pkg::Up>(to, from) : update<pkg::Down>(to, from);
  }

 private:
  template <typename Bits>
  static bool update(unsigned* to, const unsigned* from) {
    constexpr auto kBytes = Bits::kWords * sizeof(unsigned);
    if (std::memcmp(to, from, kBytes) == 0) return false;
    std::memcpy(to, from, kBytes);
    return true;
  }
};

// A wire into another shard, with a value that it carries.
struct Mail {
  Wire wire;
  int shard = 0;
  Wire::Words words{};
};

// An element's place in the schedule.
struct alignas(64) Seat {
  Element* element = nullptr;
  int number = 0;  // in the order of joining
  int shard = 0;
  bool scheduled = false;
  unsigned posted_status = 0;
  std::vector<Wire> near_wires;
  std::vector<Mail> far_wires;  // each with the last value that was sent
};

class alignas(64) Shard {
 public:
  Shard(int shards, bool skip_idle) : skip_idle_(skip_idle), outboxes_(2 * shards) {}

  // The OR of its elements' packed status_t.
  [[nodiscard]] unsigned status() const { return status_; }
  // Those that were scheduled in the last cycle.
  [[nodiscard]] const std::vector<Seat*>& visited() const { return current_; }

  void admit(Seat& seat) {
    seat.posted_status = 0;
    post_status(seat);
    if (seat.scheduled) next_.push_back(&seat);
  }

  void wake(Seat& seat) {
    if (seat.scheduled) return;
    seat.scheduled = true;
    next_.push_back(&seat);
  }

  void deliver(const Wire& wire, const unsigned* words) {
    if (wire.update(wire.sink, words)) wake(*wire.reader);
  }

  // Takes what `sender` wrote for this shard, whose number is `own`, in a cycle of that parity.
  void open_mail(const Shard& sender, int own, int parity) {
    for (const Mail& mail : sender.outboxes_[2 * own + parity].mail) {
      deliver(mail.wire, mail.words.data());
    }
  }

  void empty_outboxes(int parity) {
    for (std::size_t at = parity; at < outboxes_.size(); at += 2) outboxes_[at].mail.clear();
  }

  void cycle(int parity) {
    current_.swap(next_);
    next_.clear();
    for (Seat* seat : current_) {
      Element& element = *seat->element;
      if (element.active || !skip_idle_ || element.is_roused()) element.clock();
      seat->scheduled = false;
    }
    for (Seat* seat : current_) {
      if (seat->element->active || !skip_idle_) wake(*seat);
      for (const Wire& wire : seat->near_wires) deliver(wire, wire.source);
      for (Mail& mail : seat->far_wires) {
        if (!mail.wire.update(mail.words.data(), mail.wire.source)) continue;
        outboxes_[2 * mail.shard + parity].mail.push_back(mail);
      }
      if (seat->element->status != seat->posted_status) post_status(*seat);
    }
  }

 private:
  struct alignas(64) Outbox {
    std::vector<Mail> mail;
  };

  void post_status(Seat& seat) {
    const unsigned status = seat.element->status;
    for (unsigned changed = status ^ seat.posted_status; changed != 0; changed &= changed - 1) {
      const int bit = __builtin_ctz(changed);
      const unsigned mask = 1U << bit;
      drivers_[bit] += (status & mask) != 0 ? 1 : -1;
      status_ = drivers_[bit] != 0 ? status_ | mask : status_ & ~mask;
    }
    seat.posted_status = status;
  }

  // Other threads read these two, so they stand apart from what changes in every cycle.
  bool skip_idle_;
  std::vector<Outbox> outboxes_;  // for each shard, one for even cycles and one for odd

  alignas(64) std::vector<Seat*> current_;
  std::vector<Seat*> next_;
  unsigned status_ = 0;
  std::array<int, pkg::Status::kWidth> drivers_{};  // how many elements raise each status bit
};

}  // namespace limp::fast
