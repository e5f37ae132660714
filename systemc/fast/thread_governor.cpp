#include "systemc/fast/thread_governor.h"

#include <algorithm>

namespace limp::fast {
namespace {

using Seconds = ThreadGovernor::Seconds;

// Elements that each thread must have in a cycle, to make up for meeting the others after it.
constexpr int kWorkThatPays = 10;
constexpr int kWorkOfBusyMachine = 2;

// A gain in hand rides out a thread's loss of its core for a moment.
constexpr Seconds kMostGain{0.02};
constexpr Seconds kMostLoss{0.002};
// A trial that fails costs a few milliseconds, so they come ever more seldom.
constexpr Seconds kShortestRest{0.02};
constexpr Seconds kLongestRest{2};
// The cost of an edge changes with what the machine is doing.
constexpr Seconds kMeasurementLasts{0.25};

}  // namespace

int ThreadGovernor::threads_after(const Stretch& stretch) {
  if (must_pay_) account(stretch);
  const bool stays_alone = rest_ > Seconds::zero() || since_measured_ > kMeasurementLasts;
  threads_ =
      stays_alone ? 1 : threads_worth_trying(static_cast<double>(stretch.work) / stretch.cycles);
  return threads_;
}

int ThreadGovernor::threads_worth_trying(double work_a_cycle) const {
  if (!must_pay_) return work_a_cycle >= kWorkOfBusyMachine * most_ ? most_ : 1;
  // Powers of two cut a banyan best, and change seldom.
  int threads = 1;
  while (threads < most_ && work_a_cycle >= 2 * threads * kWorkThatPays) threads *= 2;
  return std::min(threads, most_);
}

void ThreadGovernor::account(const Stretch& stretch) {
  const auto work = static_cast<double>(stretch.work);
  if (threads_ == 1) {
    if (work > 0) unit_cost_ = stretch.computing / work;
    since_measured_ = {};
    rest_ = std::max(rest_ - stretch.elapsed, Seconds::zero());
    return;
  }
  since_measured_ += stretch.elapsed;
  gain_ = std::min(gain_ + unit_cost_ * work - stretch.elapsed, kMostGain);
  if (gain_ == kMostGain) next_rest_ = {};
  if (gain_ < -kMostLoss) {
    gain_ = {};
    rest_ = next_rest_ = std::clamp(4 * next_rest_, kShortestRest, kLongestRest);
  }
}

}  // namespace limp::fast
