// Decides, a stretch of cycles at a time, over how many threads to spread the machine.
#pragma once

#include <chrono>
#include <cstdint>

namespace limp::fast {

class ThreadGovernor {
 public:
  using Seconds = std::chrono::duration<double>;

  struct Stretch {
    int cycles = 0;
    std::uint64_t work = 0;  // elements that were scheduled, summed over the cycles
    Seconds elapsed{};
    Seconds computing{};  // the part of it in which the calling thread had a core
  };

  // With `must_pay`, it gives threads up whenever they turn out slower than one alone, as on a host
  // whose other cores are taken. Otherwise it uses them all whenever the machine is busy.
  ThreadGovernor(int most_threads, bool must_pay) : most_(most_threads), must_pay_(must_pay) {}

  // Takes the stretch that has just run on the number that it last gave, at first 1.
  int threads_after(const Stretch& stretch);

 private:
  [[nodiscard]] int threads_worth_trying(double work_a_cycle) const;
  void account(const Stretch& stretch);

  int most_;
  bool must_pay_;
  int threads_ = 1;
  Seconds unit_cost_{};       // of one element's edge, on one thread
  Seconds gain_{};            // lately, over what one thread would have taken
  Seconds since_measured_{};  // on several threads
  Seconds rest_{};            // still to spend on one thread
  Seconds next_rest_{};
};

}  // namespace limp::fast
