#include <algorithm>
#include <deque>
#include <map>
#include <random>
#include <set>
#include <string>

#include "testbench/rtl/re/network_bench.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

unsigned route_to_lpe(unsigned node) {
  unsigned route = 0;
  for (int bit = 0; bit < pkg::kNodeBits; ++bit) route = route << 1 | (node >> bit & 1);
  return route;
}

bool chance(std::mt19937& random, unsigned percent) { return random() % 100 < percent; }

// Random messages one way, checked against a queue for each pair of ends.
template <int Ports>
class Traffic {
 public:
  Traffic(bool upward, unsigned seed) : upward_(upward), random_(seed) {}

  unsigned offered_percent = 0;
  unsigned ready_percent = 100;
  int delivered = 0;
  int in_flight = 0;

  // Sets the senders' and receivers' wires for the coming edge, and scores what will cross.
  template <typename Forth, typename Back>
  void prepare(std::array<Forth, Ports>& sent, const std::array<Back, Ports>& to_senders,
               const std::array<Forth, Ports>& arriving, std::array<Back, Ports>& from_receivers) {
    for (int port = 0; port < Ports; ++port) {
      if (!sent[port].valid || accepted_[port]) {
        sent[port].valid = chance(random_, offered_percent);
        sent[port].message = sent[port].valid ? invent(port) : noise();
      }
      accepted_[port] = to_senders[port].ready;
      from_receivers[port].ready = chance(random_, ready_percent);
      if (arriving[port].valid && from_receivers[port].ready) score(port, arriving[port].message);
    }
  }

 private:
  pkg::Message noise() {
    std::array<unsigned, pkg::Message::kWords> words{};
    for (auto& word : words) word = random_();
    return pkg::Message::unpack(words.data());
  }

  pkg::Message invent(unsigned source) {
    const unsigned destination = random_() % Ports;
    pkg::Message message = noise();
    message.who.node = source;
    message.route = upward_ ? route_to_lpe(source) : source;
    expected_[source][destination].push_back(message);
    ++in_flight;
    message.route = upward_ ? destination : route_to_lpe(destination);
    return message;
  }

  void score(int destination, const pkg::Message& message) {
    auto& queue = expected_.at(message.who.node)[destination];
    if (queue.empty() || !(queue.front() == message)) {
      FAIL("port " << destination << " got a message that was not due from " << message.who.node);
    }
    queue.pop_front();
    ++delivered;
    --in_flight;
  }

  bool upward_;
  std::mt19937 random_;
  std::array<bool, Ports> accepted_{};
  std::array<std::array<std::deque<pkg::Message>, Ports>, Ports> expected_;
};

template <typename Network>
struct TwoWayTraffic {
  explicit TwoWayTraffic(unsigned seed) : network(seed), up(true, seed), down(false, ~seed) {}

  void run(int cycles, unsigned offered_percent, unsigned ready_percent) {
    up.offered_percent = down.offered_percent = offered_percent;
    up.ready_percent = down.ready_percent = ready_percent;
    for (int cycle = 0; cycle < cycles; ++cycle) {
      up.prepare(network.from_lpe, network.to_lpe, network.to_lse, network.from_lse);
      down.prepare(network.from_lse, network.to_lse, network.to_lpe, network.from_lpe);
      network.tick();
    }
  }

  Network network;
  Traffic<Network::kPorts> up;
  Traffic<Network::kPorts> down;
};

// Which LPE port wins each of 64 ties for LSE port 0, with the RE empty between them.
std::string winners_of_ties(unsigned seed, int idle_cycles) {
  OneRe re(seed);
  re.from_lse[0].ready = true;
  std::string winners;
  for (int tie = 0; tie < 64; ++tie) {
    re.from_lpe[0].valid = re.from_lpe[1].valid = true;
    re.tick();
    winners += re.to_lse[0].message.route == route_to_lpe(0) ? '0' : '1';
    re.from_lpe[0].valid = re.from_lpe[1].valid = false;
    re.tick(2 + idle_cycles);
  }
  return winners;
}

}  // namespace

TEMPLATE_TEST_CASE("every message arrives once, whole and in order, under random back-pressure", "",
                   OneRe, Banyan16) {
  TwoWayTraffic<TestType> traffic(GENERATE(1, 2));
  const int cycles = 4096 / TestType::kPorts;
  traffic.run(cycles, 20, 90);
  traffic.run(cycles, 100, 30);
  traffic.run(cycles, 70, 70);
  CHECK(traffic.network.rtl->busy_o);
  traffic.run(200, 0, 100);
  CHECK(traffic.up.delivered > 2000);
  CHECK(traffic.down.delivered > 2000);
  CHECK(traffic.up.in_flight == 0);
  CHECK(traffic.down.in_flight == 0);
  CHECK_FALSE(traffic.network.rtl->busy_o);
}

TEMPLATE_TEST_CASE("a response retraces the recorded path, at one cycle a stage each way", "",
                   OneRe, Banyan16) {
  TestType network;
  for (auto& lpe : network.from_lpe) lpe.ready = true;
  for (auto& lse : network.from_lse) lse.ready = true;
  for (unsigned lpe = 0; lpe < TestType::kPorts; ++lpe) {
    for (unsigned lse = 0; lse < TestType::kPorts; ++lse) {
      network.from_lpe[lpe].valid = true;
      network.from_lpe[lpe].message.route = lse;
      network.tick();
      network.from_lpe[lpe].valid = false;
      network.tick(TestType::kStages - 1);
      REQUIRE(network.to_lse[lse].valid);

      network.from_lse[lse].valid = true;
      network.from_lse[lse].message = network.to_lse[lse].message;
      network.tick();
      network.from_lse[lse].valid = false;
      network.tick(TestType::kStages - 1);
      REQUIRE(network.to_lpe[lpe].valid);
      REQUIRE(network.to_lpe[lpe].message.route == lse);
    }
  }
}

TEMPLATE_TEST_CASE("LPEs that all flood one slow LSE get equal shares of it", "", OneRe, Banyan16) {
  TestType network;
  std::mt19937 random(1);
  for (auto& lpe : network.from_lpe) lpe.valid = true;
  std::map<unsigned, int> served;
  constexpr int kShare = 30;
  for (int total = 0; total < kShare * TestType::kPorts;) {
    REQUIRE(network.rtl.cycle() < 10 * kShare * TestType::kPorts);
    network.from_lse[0].ready = chance(random, 60);
    if (network.from_lse[0].ready && network.to_lse[0].valid) {
      ++served[network.to_lse[0].message.route];
      ++total;
    }
    network.tick();
  }
  for (int lpe = 0; lpe < TestType::kPorts; ++lpe) CHECK(served[route_to_lpe(lpe)] == kShare);
}

TEST_CASE("ties go either way, as the seed decides") {
  std::set<std::string> sequences;
  for (const unsigned seed : {0, 1, 2, 40503}) {
    const std::string winners = winners_of_ties(seed, 0);
    CHECK(winners == winners_of_ties(seed, 0));
    const auto ones = std::count(winners.begin(), winners.end(), '1');
    CHECK(ones >= 16);
    CHECK(ones <= 48);
    sequences.insert(winners);
  }
  CHECK(sequences.size() == 4);
}

TEST_CASE("idle cycles do not move an RE's randomness") {
  CHECK(winners_of_ties(7, 0) == winners_of_ties(7, 5));
}

TEST_CASE("an RE is active from the offer of a message until it has left") {
  OneRe re;
  re.tick();
  CHECK_FALSE(re.rtl->active_o);
  re.from_lse[1].valid = true;
  re.apply();
  re.rtl.settle();
  CHECK(re.rtl->active_o);
  re.tick();
  re.from_lse[1].valid = false;
  re.tick(3);
  CHECK(re.rtl->active_o);
  re.from_lpe[0].ready = true;
  re.tick();
  CHECK_FALSE(re.rtl->active_o);
}

TEST_CASE("a 16-port banyan saturates at 0.55 messages a port a cycle or more") {
  constexpr int kCycles = 2000;
  TwoWayTraffic<Banyan16> traffic(1);
  traffic.run(100, 100, 100);
  traffic.up.delivered = traffic.down.delivered = 0;
  traffic.run(kCycles, 100, 100);
  CHECK(traffic.up.delivered / (16.0 * kCycles) >= 0.55);
  CHECK(traffic.down.delivered / (16.0 * kCycles) >= 0.55);
}

}  // namespace limp
