// Clocks a set of elements, on one thread or on several. Every link is registered, so the order in
// which they see an edge changes nothing.
#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "systemc/fast/shard.h"
#include "systemc/fast/thread_pool.h"

namespace limp::fast {

class ClockDomain {
 public:
  // A new thread calls `prepare` before it clocks anything.
  ClockDomain(bool skip_idle, std::function<void()> prepare);

  // `place` is from 0 up to 1. Elements whose places are close go to the same thread.
  Seat& add(Element& element, double place);
  // From now on the wire is carried whenever its writer is clocked.
  void attach(Element& writer, const Wire& wire);
  [[nodiscard]] Seat& seat_of(const Element& element) const { return *seat_of_.at(&element); }

  [[nodiscard]] std::deque<Seat>& seats() { return seats_; }
  [[nodiscard]] const std::deque<Seat>& seats() const { return seats_; }
  [[nodiscard]] const std::vector<Shard>& shards() const { return shards_; }
  [[nodiscard]] ThreadPool& pool() { return pool_; }

  // The OR of every element's packed status_t.
  [[nodiscard]] unsigned status() const {
    unsigned status = 0;
    for (const Shard& shard : shards_) status |= shard.status();
    return status;
  }

  // Call this after changing an element's inputs.
  void wake(Seat& seat) { shards_[seat.shard].wake(seat); }
  void deliver(const Wire& wire, const unsigned* words) {
    shards_[wire.reader->shard].deliver(wire, words);
  }
  void set_reset(bool asserted);

  // With more than one, some of a cycle's outputs reach their inputs only as the next begins.
  void spread_over(int threads);

  void cycle() {
    if (shards_.size() == 1) {
      shards_.front().cycle(0);
    } else {
      parity_ ^= 1;
      pool_.run(static_cast<int>(shards_.size()), steps_[parity_]);
    }
  }

 private:
  void step(int shard, int parity);
  void open_mail(int shard, int parity);

  bool skip_idle_;
  std::deque<Seat> seats_;
  std::vector<double> places_;
  std::unordered_map<const Element*, Seat*> seat_of_;
  std::vector<Shard> shards_;
  std::array<ThreadPool::Job, 2> steps_;  // by parity
  alignas(64) int parity_ = 0;            // of the last cycle
  ThreadPool pool_;
};

}  // namespace limp::fast
