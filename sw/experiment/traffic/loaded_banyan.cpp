#include "sw/experiment/traffic/loaded_banyan.h"

#include <fmt/core.h>

#include <array>
#include <deque>
#include <map>
#include <numeric>
#include <random>
#include <unordered_map>

#include "sw/host/exit_status.h"
#include "systemc/fast/network.h"
#include "systemc/host/boot.h"
#include "systemc/models.h"

namespace limp::experiment {
namespace {

// The standard fixes the generator's sequence, but not what its distributions make of it.
class Chance {
 public:
  explicit Chance(std::uint32_t seed) : random_(seed) {}
  bool of(double probability) { return static_cast<double>(random_()) < probability * 0x1p32; }
  unsigned below(unsigned bound) { return random_() * bound >> 32; }

 private:
  std::mt19937 random_;
};

// What the ports share: the clock, the choice of destinations, and the counts.
class Experiment {
 public:
  explicit Experiment(const Workload& workload)
      : workload_(workload), chance_(workload.seed), partners_(workload.nodes) {
    std::iota(partners_.begin(), partners_.end(), 0);
    for (int node = 0; node < workload.nodes; ++node) {
      if (workload.pattern == Pattern::kPermutation) {
        std::swap(partners_[node], partners_[chance_.below(node + 1)]);
      } else if (workload.pattern == Pattern::kBitReversal) {
        partners_[node] = partners_[node / 2] / 2 + node % 2 * workload.nodes / 2;
      }
    }
  }

  std::uint32_t cycle = 0;

  // The destination of the message that a source makes in this cycle, if it makes one.
  std::optional<unsigned> make(int source) {
    if (!chance_.of(workload_.load)) return std::nullopt;
    made_ += is_measuring();
    if (workload_.pattern == Pattern::kHotSpot && chance_.of(workload_.hot_share)) return 0;
    if (workload_.pattern == Pattern::kHotSpot || workload_.pattern == Pattern::kUniform) {
      return chance_.below(workload_.nodes);
    }
    return partners_[source];
  }

  void enter(unsigned source, std::uint32_t made) {
    entered_ += is_measuring();
    in_flight_[key(source, made)] = cycle;
  }

  void arrive(unsigned port, const pkg::Message& message) {
    const auto entry = in_flight_.extract(key(message.who.node, message.a.payload));
    if (entry.empty() || message.place.address.node != port) {
      throw Failure(kExitInternal,
                    fmt::format("a message went astray, to port {} in cycle {}. This is a "
                                "fault in LiMP, and the same command repeats it",
                                port, cycle));
    }
    if (!is_measuring()) return;
    ++latencies_[cycle - message.a.payload];
    network_cycles_ += cycle - entry.mapped();
  }

  [[nodiscard]] Carriage result() const {
    Carriage result;
    for (const auto& [latency, count] : latencies_) result.messages += count;
    const auto messages = static_cast<double>(result.messages);
    const double slots = static_cast<double>(workload_.nodes) * workload_.cycles;
    result.offered = static_cast<double>(made_) / slots;
    result.throughput = messages / slots;
    // A steady queue's length wanders too, but not in proportion to time.
    result.is_saturated = made_ > entered_ + made_ / 100 + workload_.nodes;
    std::uint64_t sooner = 0;
    for (const auto& [latency, count] : latencies_) {
      result.latency += static_cast<double>(latency * count) / messages;
      if (sooner * 100 < result.messages * 99) result.latency_p99 = latency;
      sooner += count;
    }
    if (messages > 0) result.network_latency = static_cast<double>(network_cycles_) / messages;
    return result;
  }

 private:
  static std::uint64_t key(std::uint64_t source, std::uint32_t made) { return source << 32 | made; }
  [[nodiscard]] bool is_measuring() const { return cycle >= workload_.warm_up; }

  const Workload& workload_;
  Chance chance_;
  std::vector<unsigned> partners_;
  std::unordered_map<std::uint64_t, std::uint32_t> in_flight_;  // the cycle of each one's entry
  std::uint64_t made_ = 0;
  std::uint64_t entered_ = 0;
  std::uint64_t network_cycles_ = 0;
  std::map<std::uint32_t, std::uint64_t> latencies_;  // how many took each
};

// Stands where an LPE or an LSE would, and is clocked in every cycle.
template <typename Out, typename In>
class StandIn : public Element {
 public:
  StandIn(int node, Experiment& experiment)
      : Element(std::to_string(node)), node_(node), experiment_(experiment) {}

  void set_reset(bool asserted) final { is_reset_ = asserted; }
  void clock() final {
    if (!is_reset_) step(In::unpack(in_.data())).pack(out_.data());
  }
  Socket<Out> socket() { return {this, out_.data(), in_.data()}; }

 protected:
  // From its inputs at an edge, to its outputs after it.
  virtual Out step(const In& in) = 0;

  int node_;
  Experiment& experiment_;

 private:
  bool is_reset_ = true;
  std::array<unsigned, Out::kWords> out_{};
  std::array<unsigned, In::kWords> in_{};
};

// A request carries its destination as its place, and the cycle of its making as its operand.
class Source final : public StandIn<pkg::Up, pkg::Down> {
 public:
  using StandIn::StandIn;

 private:
  struct Waiting {
    unsigned destination;
    std::uint32_t made;
  };

  pkg::Up step(const pkg::Down& in) override {
    if (!queue_.empty() && in.ready) {
      experiment_.enter(node_, queue_.front().made);
      queue_.pop_front();
    }
    if (const auto destination = experiment_.make(node_)) {
      queue_.push_back({*destination, experiment_.cycle + 1});
    }
    pkg::Up out;
    out.valid = !queue_.empty();
    if (out.valid) {
      out.message.route = out.message.place.address.node = queue_.front().destination;
      out.message.who.node = node_;
      out.message.a.payload = queue_.front().made;
    }
    return out;
  }

  std::deque<Waiting> queue_;
};

class Drain final : public StandIn<pkg::Down, pkg::Up> {
 public:
  using StandIn::StandIn;

 private:
  pkg::Down step(const pkg::Up& in) override {
    if (in.valid) experiment_.arrive(node_, in.message);
    pkg::Down out;
    out.ready = true;
    return out;
  }
};

}  // namespace

Carriage carry(const Workload& workload) {
  Experiment experiment(workload);
  Models models;
  std::deque<Source> sources;
  std::deque<Drain> drains;
  std::vector<UpSocket> lower;
  std::vector<DownSocket> upper;
  for (int node = 0; node < workload.nodes; ++node) {
    lower.push_back(sources.emplace_back(node, experiment).socket());
    upper.push_back(drains.emplace_back(node, experiment).socket());
  }
  fast::ClockDomain domain(/*skip_idle=*/true, [&models] { models.enter(); });
  fast::Network network(domain, models.factory(), workload.seed, lower, upper);
  for (fast::Link& link : network.links()) link.attach();

  for (int cycle = 0; cycle < kResetCycles; ++cycle) {
    domain.set_reset(true);
    domain.cycle();
  }
  domain.set_reset(false);
  for (; experiment.cycle < workload.warm_up + workload.cycles; ++experiment.cycle) domain.cycle();
  return experiment.result();
}

}  // namespace limp::experiment
