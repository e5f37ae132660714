#include "sw/native/runtime.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <deque>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "sw/native/forsaking.h"
#include "sw/native/listeners.h"
#include "sw/native/pollers.h"
#include "sw/native/storage.h"
#include "sw/native/watching.h"

namespace limp::native {
namespace {

// Steps between looks at the limits, the clock and the other processes.
constexpr std::uint64_t kSlice = 1U << 14;
constexpr std::uint64_t kPortions = 32;
constexpr std::chrono::milliseconds kFlushPeriod{50};

// A coaxed suspension's place in the queue. It names the field and not the record, which
// another process's probe may run to its end and free.
struct Turn {
  Word home;
  Word awaited = kEmpty;  // the field that ended its last turn, if one did
};

// A probe runs the field's suspension at once, so the running processes form chains of probers,
// one down to each port's process. Each chain runs until it detaches, waits or has had a slice.
// Then each coaxed suspension takes a turn at the foot of a further chain. When a turn ends, that
// falls apart into ordinary suspensions, which keep their progress for whoever probes them next.
class Runtime {
 public:
  Runtime(const Firmware& firmware, const RunConfig& config, Device& device,
          StorageWatcher* watcher)
      : firmware_(firmware),
        config_(config),
        device_(device),
        listeners_(device),
        storage_(
            core_, std::uint64_t{config.heap} * config.nodes,
            std::uint64_t{config.processes} * (config.nodes - 1) + records_of_first_lpe(config),
            firmware.saved_words),
        forsaking_(core_, storage_) {
    if (watcher != nullptr) core_.watching = &watching_.emplace(core_, storage_, *watcher);
  }

  RunResult run() {
    device_.begin([this] { return Reading{cycles(), result_.stats.collections}; });
    start_root();
    while (!ending_) {
      bool progress = run_ports();
      if (!ending_ && run_turns()) progress = true;
      if (ending_) break;
      if (pollers_.take_wakeup()) progress = true;
      if (progress) {
        listeners_.retry_every(kSlice, steps());
      } else {
        fall_quiet();
      }
    }
    // A run that has ended keeps its own ending, whether or not anyone reads the rest.
    device_.flush();
    return finish();
  }

 private:
  enum class Pause { kConverged, kBlocked, kListening, kPolled, kYielded };

  void fall_quiet() {
    if (lift_depth_limits()) return;
    ending_ = listeners_.sleep(config_);
    if (ending_ == Ending::kStuck && forsaken_for_) ending_ = out_of(*forsaken_for_);
  }

  void start_root() {
    storage_.sweep_records();
    Record* const root = core_.free_records;
    core_.free_records = root->link;
    *root = {&core_.outermost, make_resume(kSiteMain, 0), root->index, kEmpty, root, 0};
    core_.chains[0] = {root, root};
    core_.ports = std::min(device_.ports(), kMostPorts);
  }

  // Gives a slice to each port's chain. Returns whether any got anywhere.
  bool run_ports() {
    bool progress = false;
    for (port_ = 0; port_ < core_.ports && !ending_; ++port_) {
      if (core_.chains[port_].foot == nullptr || listeners_.is_waiting(port_)) continue;
      if (run_port()) progress = true;
      if (exhausted_) make_room();
    }
    port_ = 0;
    return progress;
  }

  bool run_port() {
    Chain& chain = core_.chains[port_];
    core_.process = std::exchange(chain.top, nullptr);
    core_.reply = listeners_.symbol(port_);
    const std::uint64_t before = steps();
    const Pause pause = run_chain(kSlice);
    if (pause != Pause::kConverged) {
      chain.top = core_.process;
    } else if (port_ != 0) {
      core_.release(std::exchange(chain.foot, nullptr));
    } else {
      result_.status = static_cast<std::uint8_t>(core_.operand);
      ending_ = Ending::kHalted;
    }
    const Word awaited = pause == Pause::kBlocked ? core_.operand : kEmpty;
    const bool waits_as_before = std::exchange(awaited_[port_], awaited) == awaited;
    return steps() != before || !is_wait(pause) || !waits_as_before;
  }

  static bool is_wait(Pause pause) { return pause == Pause::kBlocked || pause == Pause::kPolled; }

  // Runs core_.process, and whatever it probes, for at most `steps` steps.
  Pause run_chain(std::uint64_t steps) {
    attend_to_host();
    steps_granted_ += steps;
    core_.fuel = steps;
    heed_cycle_limit();

    std::optional<Pause> pause;
    while (!pause && !ending_) {
      if (core_.process->polling == Polling::kNo && !pollers_.await_news()) {
        resume();
      } else {
        resume_among_pollers();
      }
      pause = serve();
    }

    steps_granted_ -= core_.fuel;
    core_.fuel = 0;
    return pause.value_or(Pause::kYielded);
  }

  void resume() {
    core_.frames = core_.process->link;
    firmware_.resume(&core_);
    core_.process->link = core_.frames;
  }

  void resume_among_pollers() {
    Record& process = *core_.process;
    if (process.polling == Polling::kBetweenRounds && !pollers_.begin_round(process)) {
      core_.request = Request::kPoll;
      return;
    }
    // Steps alone do not tell, since a process can fill a field between one step and the next.
    const auto position = [&] { return std::tuple(core_.fuel, process.resume, process.link); };
    const auto before = position();
    resume();
    const bool stood_still = core_.request == Request::kValue && position() == before;
    if (process.polling == Polling::kNo && !stood_still) pollers_.announce_news();
  }

  void heed_cycle_limit() {
    if (!config_.max_cycles) return;
    const std::uint64_t left = *config_.max_cycles - std::min(*config_.max_cycles, cycles());
    const std::uint64_t excess = core_.fuel - std::min<std::uint64_t>(core_.fuel, left);
    steps_granted_ -= excess;
    core_.fuel -= excess;
  }

  std::optional<Pause> serve() {
    switch (core_.request) {
      case Request::kConverge:
        return converge();
      case Request::kValue:
        return coerce();
      case Request::kFuel:
        if (config_.max_cycles && cycles() >= *config_.max_cycles) ending_ = Ending::kCycleLimit;
        return Pause::kYielded;
      case Request::kDetach:
        return Pause::kYielded;
      case Request::kPoll:
        core_.process->polling = Polling::kBetweenRounds;
        return Pause::kPolled;
      case Request::kCells:
        return storage_.sweep_cells() ? std::nullopt : collect_for(Store::kCells);
      case Request::kRecords:
        return storage_.sweep_records() ? std::nullopt : collect_for(Store::kRecords);
      case Request::kCoax:
        coax(core_.operand, std::clamp(core_.number, 0, pkg::kNeeded));
        break;
      case Request::kGet:
        return get();
      case Request::kBadAttach:
        fail("a process was attached to a port that is not there, or has one");
        break;
      case Request::kPut:
        put(static_cast<pkg::Channel>(core_.operand), static_cast<char>(core_.number));
        break;
    }
    return std::nullopt;
  }

  // Processes.

  std::optional<Pause> coerce() {
    Record* const suspension = idle_suspension(core_.operand);
    if (suspension == nullptr) return Pause::kBlocked;
    suspension->prober = core_.process;
    core_.process = suspension;
    return std::nullopt;
  }

  std::optional<Pause> converge() {
    Record* const process = core_.process;
    if (process->home == kEmpty) return Pause::kConverged;  // a port's
    Word& field = core_.field(process->home);
    if (field == make_word(kTagSuspended, process->index)) field = as_content(core_.operand);
    // A value that is only shared from another field has not met the demand yet.
    if (process->demand != 0) coax(core_.operand, process->demand);
    core_.release(process);
    if (process->prober == process) return Pause::kConverged;
    core_.process = process->prober;
    return std::nullopt;
  }

  Record* idle_suspension(Word deferred) const {
    const Word content = core_.field(deferred);
    if (!is_suspended(content)) return nullptr;
    Record* const suspension = core_.suspension(content);
    const bool can_run =
        suspension->prober == nullptr && suspension->standing != Standing::kForsaken;
    return can_run ? suspension : nullptr;
  }

  void coax(Word citation, std::uint32_t demand) {
    if (!is_deferred(citation) || demand == 0) return;
    const Word home = core_.follow(citation);
    if (is_value(home) || !is_suspended(core_.field(home))) return;
    Record* const suspension = core_.suspension(core_.field(home));
    if (suspension->depth == Depth::kTooDeep || suspension->standing == Standing::kForsaken) return;
    std::uint32_t& total = suspension->demand;
    if (total == 0) turns_.push_back({home});
    const bool needed = total == pkg::kNeeded || demand == pkg::kNeeded;
    total = needed ? pkg::kNeeded : std::min<std::uint32_t>(total + demand, pkg::kNeeded - 1);
  }

  // Gives a turn to each suspension now in the queue. Returns whether any got anywhere.
  bool run_turns() {
    bool progress = false;
    round_.swap(turns_);
    reviewing_ = storage_.records_swept() >= next_review_;
    if (reviewing_) next_review_ = storage_.records_swept() + portion();
    while (!round_.empty() && !ending_) {
      const Turn turn = round_.front();
      round_.pop_front();
      if (take(turn)) progress = true;
      if (exhausted_) make_room();
    }
    return progress;
  }

  bool take(const Turn& turn) {
    const Word content = core_.field(turn.home);
    if (!is_suspended(content)) return false;
    Record* const suspension = core_.suspension(content);
    // A port may need it by now.
    if (suspension->prober != nullptr || suspension->standing == Standing::kForsaken) {
      suspension->demand = 0;
      return false;
    }

    suspension->prober = core_.process = suspension;
    const std::uint64_t before = steps();
    const Pause pause = run_chain(std::min({std::uint64_t{suspension->demand}, kSlice, portion()}));
    if (pause == Pause::kConverged || ending_) return true;

    const bool is_free = core_.process->polling == Polling::kInRound;
    const bool is_needed = suspension->demand == pkg::kNeeded;
    if (reviewing_ && !is_needed && suspension->depth == Depth::kLimited && chain_is_too_deep()) {
      suspension->depth = Depth::kTooDeep;
      too_deep_.push_back({turn.home});
    }
    for (Word awaited = kEmpty; suspension->prober != nullptr;) {
      forsaking_.set_aside(*core_.process, awaited, is_needed);
      awaited = core_.process->home;
      core_.process = std::exchange(core_.process->prober, nullptr);
    }
    const std::uint64_t spent = steps() - before;
    if (!is_needed && !is_free) {
      suspension->demand = pause == Pause::kPolled ? 0 : suspension->demand - spent;
    }
    if (suspension->depth == Depth::kTooDeep) suspension->demand = 0;
    const Word awaited = pause == Pause::kBlocked ? core_.operand : kEmpty;
    if (suspension->demand != 0) turns_.push_back({turn.home, awaited});
    return spent != 0 || !is_wait(pause) || awaited != turn.awaited;
  }

  // The most records that one turn can take, and that are handed out between reviews of depth.
  std::uint64_t portion() const { return storage_.record_count() / kPortions + 1; }

  // As in the machine, a turn's chain may hold no more records than it leaves free, beyond a
  // reserve. So a fern's element that recurses for ever leaves room for the winner.
  bool chain_is_too_deep() {
    std::uint64_t depth = 0;
    for (const Record* process = core_.process;; process = process->prober) {
      for (const Record* frame = process; frame != &core_.outermost; frame = frame->link) ++depth;
      if (process->prober == process) break;
    }
    const std::uint64_t all = storage_.record_count();
    return depth > portion() && depth + collect().records > all - all / 8;
  }

  // Once nothing else can run, there is no winner to leave room for. Returns whether any had been
  // stopped.
  bool lift_depth_limits() {
    if (too_deep_.empty()) return false;
    for (const Turn& turn : std::exchange(too_deep_, {})) {
      const Word content = core_.field(turn.home);
      if (is_suspended(content)) core_.suspension(content)->depth = Depth::kUnlimited;
    }
    pollers_.announce_news();
    return true;
  }

  // Storage.

  static Ending out_of(Store store) {
    return store == Store::kCells ? Ending::kOutOfCells : Ending::kOutOfProcesses;
  }

  // Room is made between slices, when only the ports' chains are standing.
  std::optional<Pause> collect_for(Store store) {
    collect();
    if (storage_.shortfall(store) == 0) return std::nullopt;
    exhausted_ = store;
    return Pause::kYielded;
  }

  void make_room() {
    const Store store = *std::exchange(exhausted_, std::nullopt);
    // A turn's chain was a root of the collection, and may be garbage now.
    if (std::exchange(core_.process, nullptr)->prober == nullptr) collect();
    while (storage_.shortfall(store) != 0) {
      if (watching_) watching_->take_census();
      if (!forsaking_.forsake(running(), store)) {
        ending_ = out_of(store);
        return;
      }
      forsaken_for_ = store;
      collect();
    }
  }

  std::vector<Record*> running() const {
    std::vector<Record*> tops{core_.process};
    for (const Chain& chain : core_.chains) tops.push_back(chain.top);
    std::vector<Record*> processes;
    for (Record* process : tops) {
      for (; process != nullptr; process = process->prober) {
        processes.push_back(process);
        if (process->prober == process) break;
      }
    }
    return processes;
  }

  Census collect() {
    pollers_.announce_news();  // so that it lists no record that is freed
    const Census live = storage_.collect(running());

    // A place in the queue keeps nothing alive.
    const auto abandoned = [this](const Turn& turn) { return !storage_.survived(turn.home); };
    for (std::deque<Turn>* queue : {&turns_, &round_, &too_deep_}) {
      queue->erase(std::remove_if(queue->begin(), queue->end(), abandoned), queue->end());
    }

    RunStats& stats = result_.stats;
    const std::uint64_t pause = live.cells + live.records;
    ++stats.collections;
    stats.collection_cycles += pause;
    stats.marking_cycles += pause;
    stats.longest_pause = std::max(stats.longest_pause, pause);
    stats.peak_live_cells = std::max(stats.peak_live_cells, live.cells);
    stats.peak_live_processes = std::max(stats.peak_live_processes, live.records);
    return live;
  }

  // The host.

  bool owns_port() {
    if (core_.process == core_.chains[port_].foot) return true;
    fail("a process with no port used a device");
    return false;
  }

  void fail(const char* assertion) {
    ending_ = Ending::kAssertionFailed;
    result_.detail = assertion;
  }

  std::optional<Pause> get() {
    if (!owns_port() || !listeners_.ask(port_)) return Pause::kListening;
    heed_cycle_limit();
    core_.reply = listeners_.symbol(port_);
    return std::nullopt;
  }

  void put(pkg::Channel channel, char byte) {
    if (!owns_port()) return;
    if (channel == pkg::kChannelSignal && byte == pkg::kSignalEvaluationBegins && !boot_cycles_) {
      boot_cycles_ = cycles();
    }
    if (!device_.write(static_cast<int>(port_), channel, byte)) ending_ = Ending::kOutputClosed;
  }

  void attend_to_host() {
    if (config_.interrupt != nullptr && *config_.interrupt) ending_ = Ending::kInterrupted;
    const auto now = std::chrono::steady_clock::now();
    if (ending_ || now - last_flush_ < kFlushPeriod) return;
    last_flush_ = now;
    if (!device_.flush()) ending_ = Ending::kOutputClosed;
  }

  std::uint64_t steps() const { return steps_granted_ - core_.fuel; }
  std::uint64_t cycles() const { return steps() + result_.stats.collection_cycles; }

  RunResult finish() {
    result_.ending = *ending_;
    RunStats& stats = result_.stats;
    stats.cycles = cycles();
    stats.eval_cycles = cycles() - boot_cycles_.value_or(cycles());
    LpeStats& lpe = stats.lpe.emplace_back();
    lpe.busy_cycles = lpe.microwords = steps();
    stats.lse.emplace_back().allocations = storage_.cells_allocated();
    return result_;
  }

  const Firmware& firmware_;
  const RunConfig& config_;
  Device& device_;
  Listeners listeners_;
  Pollers pollers_;
  Core core_;
  Storage storage_;
  Forsaking forsaking_;
  std::optional<Watching> watching_;
  std::optional<Store> exhausted_;     // by the slice that has just ended
  std::optional<Store> forsaken_for_;  // the last time that a process was

  std::deque<Turn> turns_;  // for the next round
  std::deque<Turn> round_;  // what is left of this one
  std::deque<Turn> too_deep_;

  std::uint32_t port_ = 0;                  // whose chain runs, if one does
  std::array<Word, kMostPorts> awaited_{};  // the field that ended each one's last slice

  bool reviewing_ = false;  // whether this round checks the depth of each turn
  std::uint64_t next_review_ = 0;

  std::uint64_t steps_granted_ = 0;
  std::optional<std::uint64_t> boot_cycles_;
  std::chrono::steady_clock::time_point last_flush_ = std::chrono::steady_clock::now();
  std::optional<Ending> ending_;
  RunResult result_;
};

}  // namespace

RunResult run(const Firmware& firmware, const RunConfig& config, Device& device,
              StorageWatcher* watcher) {
  return Runtime(firmware, config, device, watcher).run();
}

}  // namespace limp::native
