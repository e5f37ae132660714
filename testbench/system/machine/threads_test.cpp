#include <atomic>
#include <numeric>

#include "systemc/fast/thread_governor.h"
#include "systemc/fast/thread_pool.h"
#include "testbench/support/catch.h"

namespace limp::fast {
namespace {

// Runs a made-up host for ten seconds of its time, and returns the share of stretches that were
// spread. An edge takes it 100 ns, and `slowdown` times that on several threads.
double share_spread(ThreadGovernor governor, int work_a_cycle, double slowdown) {
  constexpr int kCycles = 64;
  const ThreadGovernor::Seconds alone{100e-9 * kCycles * work_a_cycle};
  int threads = 1;
  double stretches = 0;
  double spread = 0;
  for (ThreadGovernor::Seconds time{}; time.count() < 10; ++stretches) {
    const auto elapsed = threads == 1 ? alone : alone * slowdown;
    spread += threads > 1 ? 1 : 0;
    time += elapsed;
    threads = governor.threads_after(
        {kCycles, static_cast<std::uint64_t>(kCycles) * work_a_cycle, elapsed, elapsed});
  }
  return spread / stretches;
}

}  // namespace

TEST_CASE("by default a busy machine is spread while that pays, and hardly ever when it does not") {
  CHECK(share_spread({2, true}, 200, 0.6) > 0.95);
  CHECK(share_spread({2, true}, 200, 1.5) < 0.01);
  CHECK(share_spread({2, true}, 200, 50) < 0.01);
}

TEST_CASE("threads that were asked for are used whatever they cost, but not on an idle machine") {
  CHECK(share_spread({2, false}, 200, 1.5) > 0.99);
  CHECK(share_spread({2, false}, 2, 0.6) == 0);
  CHECK(share_spread({2, true}, 8, 0.6) == 0);
}

TEST_CASE("a pool does each part of each job once, though it has more threads than cores") {
  constexpr int kParts = 7;
  constexpr int kJobs = 2000;
  std::array<int, kParts> done{};
  ThreadPool pool([] {});
  for (int job = 0; job < kJobs; ++job) {
    pool.run(kParts, [&](int part) { ++done[part]; });
    if (std::accumulate(done.begin(), done.end(), 0) != (job + 1) * kParts) FAIL("job " << job);
  }
  for (const int count : done) CHECK(count == kJobs);
}

}  // namespace limp::fast
