#include <random>
#include <set>
#include <utility>

#include "testbench/rtl/re/network_bench.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

// Every LSE supplies numbered cells and every LPE numbered processes, when it is willing to.
template <typename Network>
struct Sinks {
  static constexpr int kPorts = Network::kPorts;
  using Token = std::pair<unsigned, unsigned>;  // supplier, number

  struct Flow {
    std::array<bool, kPorts> supplying{};
    std::array<bool, kPorts> asking{};
    std::array<unsigned, kPorts> supplied{};
    std::array<int, kPorts> drawn_from{};
    std::array<int, kPorts> drawn_by{};
    std::set<Token> drawn;

    void draw(int consumer, Token token) {
      if (token.second >= supplied.at(token.first)) FAIL("a token came from nowhere");
      if (!drawn.insert(token).second) FAIL("a token was drawn twice");
      ++drawn_from[token.first];
      ++drawn_by[consumer];
    }
  };

  void run(int cycles) {
    for (int cycle = 0; cycle < cycles; ++cycle) {
      for (int port = 0; port < kPorts; ++port) prepare(port);
      network.tick();
    }
  }

  void prepare(unsigned port) {
    pkg::Up& lpe = network.from_lpe[port];
    pkg::Down& lse = network.from_lse[port];
    const pkg::Down& to_lpe = network.to_lpe[port];
    const pkg::Up& to_lse = network.to_lse[port];

    lse.cell_valid = cells.supplying[port];
    lse.fresh_cell = {port, cells.supplied[port]};
    if (lse.cell_valid && to_lse.cell_ready) ++cells.supplied[port];
    lpe.cell_ready = cells.asking[port];
    if (lpe.cell_ready && to_lpe.cell_valid) {
      cells.draw(port, {to_lpe.fresh_cell.node, to_lpe.fresh_cell.offset});
    }

    lpe.process_valid = processes.supplying[port];
    lpe.fresh_process = {port, processes.supplied[port]};
    if (lpe.process_valid && to_lpe.process_ready) ++processes.supplied[port];
    lse.process_ready = processes.asking[port];
    if (lse.process_ready && to_lse.process_valid) {
      processes.draw(port, {to_lse.fresh_process.node, to_lse.fresh_process.index});
    }
  }

  Flow& flow(bool of_cells) { return of_cells ? cells : processes; }

  Network network;
  Flow cells;
  Flow processes;
};

}  // namespace

TEMPLATE_TEST_CASE("a sink loses and duplicates no token while both sides come and go", "", OneRe,
                   Banyan16) {
  Sinks<TestType> sinks;
  std::mt19937 random(1);
  for (int cycle = 0; cycle < 8192 / TestType::kPorts; ++cycle) {
    const unsigned supply = cycle / 100 % 2 == 0 ? 20 : 80;
    for (auto* flow : {&sinks.cells, &sinks.processes}) {
      for (bool& supplying : flow->supplying) supplying = random() % 100 < supply;
      for (bool& asking : flow->asking) asking = random() % 2 == 0;
    }
    sinks.run(1);
  }
  for (auto* flow : {&sinks.cells, &sinks.processes}) {
    flow->supplying.fill(false);
    flow->asking.fill(true);
  }
  sinks.run(40);
  for (auto* flow : {&sinks.cells, &sinks.processes}) {
    CHECK(flow->drawn.size() > 1000);
    for (int port = 0; port < TestType::kPorts; ++port) {
      CHECK(flow->drawn_from[port] == static_cast<int>(flow->supplied[port]));
    }
  }
}

TEMPLATE_TEST_CASE("a full sink serves a NEW to every LPE in one cycle", "", OneRe, Banyan16) {
  Sinks<TestType> sinks;
  sinks.cells.supplying.fill(true);
  sinks.run(20);
  sinks.cells.asking.fill(true);
  sinks.run(1);
  for (const int cells : sinks.cells.drawn_by) CHECK(cells == 1);
}

TEMPLATE_TEST_CASE("one busy consumer draws a token a cycle, evenly from every supplier", "", OneRe,
                   Banyan16) {
  Sinks<TestType> sinks;
  auto& flow = sinks.flow(GENERATE(true, false));
  const int consumer = GENERATE(0, TestType::kPorts - 1);
  flow.supplying.fill(true);
  sinks.run(20);
  flow.asking[consumer] = true;
  // First use up the stock, which came from whichever suppliers won the race to fill the sink.
  sinks.run(4 * TestType::kPorts);
  flow.drawn_from.fill(0);
  sinks.run(10 * TestType::kPorts);
  for (const int tokens : flow.drawn_from) CHECK(tokens == 10);
}

TEMPLATE_TEST_CASE("busy consumers share a lone supplier evenly", "", OneRe, Banyan16) {
  Sinks<TestType> sinks;
  auto& flow = sinks.flow(GENERATE(true, false));
  flow.supplying[1] = true;
  flow.asking.fill(true);
  sinks.run(20 * TestType::kPorts + TestType::kStages);
  for (const int tokens : flow.drawn_by) CHECK(tokens == 10);
}

TEST_CASE("suppliers that take turns do not starve a consumer") {
  Sinks<OneRe> sinks;
  const int period = GENERATE(1, 2, 3);
  sinks.cells.asking.fill(true);
  for (int token = 0; token < 40; ++token) {
    sinks.cells.supplying[token % 2] = true;
    sinks.run(1);
    sinks.cells.supplying.fill(false);
    sinks.run(period - 1);
  }
  sinks.run(2);
  CHECK(sinks.cells.drawn_by[0] == 20);
  CHECK(sinks.cells.drawn_by[1] == 20);
}

TEMPLATE_TEST_CASE("a flush empties the sinks in one cycle and spares messages", "", OneRe,
                   Banyan16) {
  Sinks<TestType> sinks;
  for (auto* flow : {&sinks.cells, &sinks.processes}) flow->supplying.fill(true);
  sinks.network.from_lpe[0].valid = true;
  sinks.run(20);
  sinks.network.rtl->flush_i = 1;
  sinks.run(1);
  sinks.network.rtl->flush_i = 0;
  for (auto* flow : {&sinks.cells, &sinks.processes}) {
    flow->supplying.fill(false);
    flow->asking.fill(true);
  }
  sinks.run(20);
  CHECK(sinks.cells.drawn.empty());
  CHECK(sinks.processes.drawn.empty());
  CHECK(sinks.network.to_lse[0].valid);
}

TEST_CASE("a token that comes during a flush is dropped") {
  Sinks<OneRe> sinks;
  sinks.network.rtl->flush_i = 1;
  sinks.cells.supplying.fill(true);
  sinks.run(1);
  sinks.network.rtl->flush_i = 0;
  sinks.cells.supplying.fill(false);
  sinks.cells.asking.fill(true);
  sinks.run(20);
  CHECK(sinks.cells.drawn.empty());
}

TEST_CASE("an RE whose sinks are full, or empty and waited on, is idle") {
  Sinks<OneRe> sinks;
  sinks.cells.supplying.fill(true);
  sinks.processes.asking.fill(true);
  sinks.run(2);
  CHECK_FALSE(sinks.network.rtl->active_o);
  CHECK_FALSE(sinks.network.rtl->busy_o);
}

}  // namespace limp
