#include "sw/command/options/machine_options.h"

#include <limits>

#include "sw/command/options/option_types.h"

namespace limp::command {
namespace {

constexpr std::uint32_t kMostNodes = 1U << pkg::kNodeBits;
constexpr std::uint32_t kFewestCells = 512;
constexpr std::uint32_t kFewestProcesses = 64;
constexpr int kFewestWords = 4096;

// The default sizes shrink on a large machine, so that all of it fits in the host's memory.
constexpr std::uint32_t kDefaultTotalCells = 1U << 24;
constexpr std::uint32_t kDefaultTotalProcesses = 1U << 22;

std::string allowed_nodes() { return fmt::format("a power of two from 1 to {}", kMostNodes); }

}  // namespace

int nodes_from(const std::string& text) {
  const std::uint64_t count = decimal(text).value_or(0);
  if (count == 0 || count > kMostNodes || (count & (count - 1)) != 0) {
    refuse("--nodes", text, allowed_nodes());
  }
  return static_cast<int>(count);
}

RunConfig default_machine(int nodes) {
  RunConfig config;
  config.nodes = nodes;
  config.heap = std::min(config.heap, kDefaultTotalCells / nodes);
  config.processes = std::min(config.processes, kDefaultTotalProcesses / nodes);
  return config;
}

void add_machine_options(CLI::App& run, RunOptions& options) {
  RunConfig& config = options.config;
  add_option(run, "--nodes", "N", fmt::format("Nodes: {} ({})", allowed_nodes(), config.nodes),
             [&config](const std::string& text) { config.nodes = nodes_from(text); });
  add_choice(run, "--engine", "Simulate the hardware, or run its firmware on the host",
             options.engine, {{"rtl", Engine::kRtl}, {"native", Engine::kNative}});
  add_number(run, "--seed", "S", fmt::format("Seeds the network's arbitration ({})", config.seed),
             config.seed, 0, std::numeric_limits<std::uint32_t>::max());
  add_number(run, "--max-cycles", "C", "Stop after C cycles, or steps on the native engine",
             config.max_cycles, 1, std::numeric_limits<std::uint64_t>::max());
  add_number(run, "--heap", "CELLS",
             fmt::format("Cells in each LSE ({}; fewer above {} nodes)", config.heap,
                         kDefaultTotalCells / config.heap),
             config.heap, kFewestCells, kMostCells);
  add_number(run, "--processes", "COUNT",
             fmt::format("Suspensions and call frames in each LPE ({}; fewer above {} nodes)",
                         config.processes, kDefaultTotalProcesses / config.processes),
             config.processes, kFewestProcesses, kMostProcesses);
  add_number(run, "--first-processes", "COUNT",
             "More of them in the first LPE, where sequential recursion runs (as --processes)",
             config.first_processes, kFewestProcesses, kMostProcesses);
  add_choice(run, "--wait", "How a probe waits for a value", config.wait,
             {{"poll", WaitPolicy::kPoll}, {"queue", WaitPolicy::kQueue}});
  add_choice(run, "--placement", "Where a suspension goes", config.placement,
             {{"local", Placement::kLocal}, {"sink", Placement::kSink}});
  add_choice(run, "--allocation", "Where a new cell comes from", config.allocation,
             {{"sink", AllocationPolicy::kSink},
              {"request", AllocationPolicy::kRequest},
              {"paired", AllocationPolicy::kPaired}});
  add_number(run, "--interleave", "K",
             "The most processes of an LPE that run or have a probe in the network (0: any)",
             config.interleave, 0, kMostInterleave);
  add_choice(run, "--forks", "Whether strict primitives offer an operand to idle LPEs",
             config.forks, {{"on", true}, {"off", false}});
  add_choice(run, "--lookahead", "Whether idle LPEs compute suspensions ahead of need",
             config.lookahead, {{"on", true}, {"off", false}});
  run.add_flag("--sergeant", config.sergeant,
               "Speculate: a probe of one field lends demand to the other");
  run.add_flag("--speculative-cons", config.speculative_cons,
               "Speculate: lend demand to each new suspension");
  run.add_flag("--assertions", config.assertions, "Check the RTL's assertions, which is slower");
}

void add_compiler_options(CLI::App& run, RunOptions& options) {
  run.add_flag("--compile", options.compile, "Compile the program to microcode, for the RTL");
  add_number(run, "--control-store", "WORDS",
             fmt::format("Room for the firmware and the compiled program ({})", kMostWords),
             options.control_store, kFewestWords, kMostWords);
}

void add_simulator_options(CLI::App& run, RunConfig& config) {
  add_choice(run, "--kernel", "What clocks the RTL; the cycles are the same", config.kernel,
             {{"fast", Kernel::kFast}, {"systemc", Kernel::kSystemC}});
  add_number(run, "--threads", "T",
             "Spread a busy machine over T of the host's threads (0: as many as pay)",
             config.threads, 0, kMostThreads);
}

void complete_machine(const CLI::App& run, RunConfig& config) {
  const RunConfig usual = default_machine(config.nodes);
  if (run.count("--heap") == 0) config.heap = usual.heap;
  if (run.count("--processes") == 0) config.processes = usual.processes;
  config.first_processes = std::max(config.first_processes, config.processes);
}

}  // namespace limp::command
