// What the command and the tests ask of an engine, and what they get back.
#pragma once

#include <array>
#include <atomic>
#include <bitset>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "limp_pkg.h"

namespace limp {

enum class WaitPolicy { kQueue, kPoll };
enum class Placement { kLocal, kSink };
enum class AllocationPolicy { kSink, kRequest, kPaired };
// What clocks the RTL: a scheduler that skips idle elements, or SystemC's, over signals.
enum class Kernel { kFast, kSystemC };

constexpr int kMostThreads = 64;
constexpr int kMostInterleave = (1 << pkg::kInterleaveBits) - 1;

// One configuration describes a run.
struct RunConfig {
  int nodes = 1;
  std::uint32_t seed = 1;
  std::optional<std::uint64_t> max_cycles;  // a device may move it while it is read from
  std::uint32_t heap = 1U << 20;            // cells in each LSE
  std::uint32_t processes = 1U << 18;       // records in each LPE: suspensions and call frames
  std::uint32_t first_processes = 0;        // or in the first LPE, unless 0
  WaitPolicy wait = WaitPolicy::kQueue;
  Placement placement = Placement::kLocal;
  bool forks = true;               // strict primitives offer an operand to idle LPEs
  bool lookahead = true;           // idle LPEs compute suspensions ahead of need
  bool sergeant = false;           // a probe of one field lends demand to the other
  bool speculative_cons = false;   // a new suspension is lent demand at once
  bool trace_speculation = false;  // tell used speculative work from wasted, which takes host time
  std::string waves;               // an FST file, or empty
  bool assertions = false;         // run the RTL with its assertions on
  int stall_percent = 0;           // how often each link refuses a message, to shake out races
  const std::atomic<bool>* interrupt = nullptr;
  AllocationPolicy allocation = AllocationPolicy::kSink;
  int interleave = 0;  // the most processes of an LPE that run or are probing; 0 for any
  // These two change no cycle.
  Kernel kernel = Kernel::kFast;
  int threads = 0;  // the host's threads, under the fast kernel; 0 for as many as pay
  // The first cells of the first LSE, which a compiled program cites by their addresses.
  std::uint32_t reserved_cells = 0;
};

inline std::uint32_t records_of_first_lpe(const RunConfig& config) {
  return config.first_processes != 0 ? config.first_processes : config.processes;
}

constexpr int kMostPorts = 1 << pkg::kPortBits;
using PortSet = std::bitset<kMostPorts>;

// How far a run has come.
struct Reading {
  std::uint64_t cycles = 0;
  std::uint64_t collections = 0;
};
using Odometer = std::function<Reading()>;

// The host's end of the machine's ports, each a byte stream both ways. Port 0 is the root's.
class Device {
 public:
  virtual ~Device() = default;
  // Called before any read or write. The odometer is good until the run ends.
  virtual void begin(const Odometer& /*odometer*/) {}
  // From 1 to kMostPorts, and steady during a run.
  virtual int ports() const = 0;
  // A byte, kSymbolEndOfFile or kSymbolEndOfInput; or nothing yet, and the engine will ask again.
  // It is called only for a symbol that the port's process waits for. If it blocks, the whole
  // machine stands still.
  virtual std::optional<int> read(int port) = 0;
  // Returns false when nobody reads the output any more, which ends the run.
  virtual bool write(int port, pkg::Channel channel, char byte) = 0;
  // Engines call this several times a second, and before each wait, so that buffered output
  // appears. Returning false ends the run, as for write.
  virtual bool flush() { return true; }
  // Called only when nothing but a symbol on a listening port can move the machine. Blocks until
  // one may have come or the run is interrupted; returning early is harmless. Returns false if none
  // will ever come, and the machine is then stuck.
  virtual bool wait(PortSet /*listening*/) { return false; }
};

enum class Ending {
  kHalted,
  kCycleLimit,
  kStuck,
  kOutOfCells,
  kOutOfProcesses,
  kInterrupted,
  kOutputClosed,
  kAssertionFailed,
};

struct LpeStats {
  std::uint64_t busy_cycles = 0;     // the PMU holds a process
  std::uint64_t waiting_cycles = 0;  // it does not, and a process awaits an answer from an LSE
  std::uint64_t idle_cycles = 0;
  std::uint64_t microwords = 0;
};

struct LseStats {
  std::uint64_t allocations = 0;
};

// On the native engine, cycles are steps.
struct RunStats {
  std::uint64_t cycles = 0;
  std::uint64_t eval_cycles = 0;  // from kSignalEvaluationBegins on
  std::uint64_t collections = 0;
  std::uint64_t collection_cycles = 0;
  std::uint64_t longest_pause = 0;
  std::uint64_t peak_live_cells = 0;  // the most that a collection found
  std::uint64_t peak_live_processes = 0;
  std::array<std::uint64_t, pkg::kKindCount> messages{};  // sent, by kind
  std::uint64_t coercions = 0;                            // suspensions that converged
  std::uint64_t coaxes = 0;                               // by message, or directly within an LPE
  std::uint64_t stings_inhibited = 0;
  // Microwords run on finite demand. The used ones are counted only with trace_speculation.
  std::uint64_t speculative_microwords = 0;
  std::uint64_t speculative_microwords_used = 0;
  std::vector<LpeStats> lpe;
  std::vector<LseStats> lse;
  std::uint64_t marking_cycles = 0;  // whether or not the program ran meanwhile
};

struct RunResult {
  Ending ending = Ending::kHalted;
  int status = 0;      // dsi_main's result, if it halted
  std::string detail;  // which assertion failed
  RunStats stats;
};

}  // namespace limp
