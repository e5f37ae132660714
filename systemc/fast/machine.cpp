#include "systemc/fast/machine.h"

#include <algorithm>
#include <chrono>
#include <ctime>

#include "systemc/fast/thread_governor.h"
#include "systemc/host/boot.h"

namespace limp::fast {
namespace {

// With fewer, a thread has too little to do in a cycle however busy the machine is.
constexpr int kNodesThatPayForAThread = 4;
// Long enough to time, and short enough to follow a program's changes.
constexpr int kNodeCyclesInStretch = 4096;

ThreadGovernor::Seconds time_on_core() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

template <typename Kind>
std::vector<std::unique_ptr<Kind>> make_nodes(
    const RunConfig& config, const Device& device, std::string (*name_of)(int), Models& models,
    std::unique_ptr<Kind> (ElementFactory::*make)(const std::string&)) {
  std::vector<std::unique_ptr<Kind>> nodes;
  nodes.reserve(config.nodes);
  for (int node = 0; node < config.nodes; ++node) {
    nodes.push_back((models.factory().*make)(name_of(node)));
    nodes.back()->configure(node, settings_of(config, device));
  }
  return nodes;
}

template <typename Kind>
auto sockets_of(const std::vector<std::unique_ptr<Kind>>& nodes) {
  std::vector<decltype(nodes.front()->socket())> sockets;
  sockets.reserve(nodes.size());
  for (const auto& node : nodes) sockets.push_back(node->socket());
  return sockets;
}

}  // namespace

Machine::Machine(const RunConfig& config, const RtlOptions& options, Device& device)
    : config_(config),
      models_(flavour_for(config)),
      lpes_(make_nodes(config, device, lpe_name, models_, &ElementFactory::lpe)),
      lses_(make_nodes(config, device, lse_name, models_, &ElementFactory::lse)),
      supervisor_(models_.factory().supervisor(kSupervisorName)),
      domain_(options.skip_idle, [this] { models_.enter(); }),
      network_(domain_, models_.factory(), config.seed, sockets_of(lpes_), sockets_of(lses_)),
      supervisor_seat_(domain_.add(*supervisor_, 0)),
      host_(config, options, device, *this, models_),
      stall_random_(config.seed) {
  if (config.stall_percent == 0) {
    for (Link& link : network_.links()) link.attach();
  }
}

Machine::~Machine() { models_.save_coverage(); }

RunResult Machine::run(const Image& image) {
  host_.begin();
  boot(image);
  for (int node = 0; node < config_.nodes; ++node) {
    lpes_[node]->tally = &host_.counters().lpe(node);
    lses_[node]->tally = &host_.counters().lse(node);
  }
  ThreadGovernor governor(most_threads(), /*must_pay=*/config_.threads == 0);
  const int cycles = std::max(kNodeCyclesInStretch / config_.nodes, 32);
  while (!host_.has_ended()) {
    const auto start = std::chrono::steady_clock::now();
    const auto start_on_core = time_on_core();
    const std::uint64_t work = run_stretch(cycles);
    domain_.spread_over(governor.threads_after(
        {cycles, work, std::chrono::steady_clock::now() - start, time_on_core() - start_on_core}));
  }
  return host_.finish();
}

// Assertions report through one context, a waveform needs every input in place between cycles, and
// stalls are drawn in order.
int Machine::most_threads() const {
  if (models_.are_checked() || config_.stall_percent != 0) return 1;
  if (config_.threads != 0) return std::min(config_.threads, config_.nodes);
  return std::clamp(config_.nodes / kNodesThatPayForAThread, 1,
                    std::min(usable_cores(), kMostThreads));
}

// Nothing but an LPE looks at the loads, so each takes them all by itself.
void Machine::boot(const Image& image) {
  domain_.set_reset(true);
  const std::vector<pkg::Load> loads = loads_of(image);
  std::atomic<int> next_node = 0;
  domain_.pool().run(most_threads(), [&](int /*part*/) {
    models_.enter();
    for (int node = next_node++; node < config_.nodes; node = next_node++) {
      for (const pkg::Load& load : loads) {
        lpes_[node]->set_load(load);
        lpes_[node]->clock();
      }
      lpes_[node]->set_load({});
    }
  });
  for (int cycle = 0; cycle < kResetCycles; ++cycle) {
    domain_.set_reset(true);
    clock_all();
  }
  domain_.set_reset(false);
}

// Returns how many elements were scheduled, in all.
std::uint64_t Machine::run_stretch(int cycles) {
  std::uint64_t work = 0;
  models_.enter();
  for (int done = 0; done < cycles && !host_.has_ended(); ++done) {
    host_.before_edge();
    clock_all();
    for (const Shard& shard : domain_.shards()) work += shard.visited().size();
    if (host_.counters().follows_events()) show_events();
    host_.after_edge(supervisor_->outputs);
  }
  return work;
}

void Machine::clock_all() {
  domain_.cycle();
  if (config_.stall_percent != 0) {
    for (const Link& link : network_.links()) {
      link.carry_with_stalls(stall_random_, config_.stall_percent);
    }
  }
  if (supervisor_->set_status(domain_.status())) domain_.wake(supervisor_seat_);
  if (supervisor_->outputs.control == control_) return;
  control_ = supervisor_->outputs.control;
  for (Seat& seat : domain_.seats()) {
    if (seat.element->set_control(control_)) domain_.wake(seat);
  }
}

// An element that was not scheduled has no events. The network seated the LPEs first, and then the
// LSEs.
void Machine::show_events() {
  const int nodes = config_.nodes;
  visited_.clear();
  for (const Shard& shard : domain_.shards()) {
    for (const Seat* seat : shard.visited()) {
      if (seat->number < 2 * nodes) visited_.push_back(seat->number);
    }
  }
  std::sort(visited_.begin(), visited_.end());
  for (const int number : visited_) {
    if (number < nodes) {
      host_.counters().follow(number, lpes_[number]->events());
    } else {
      host_.counters().follow(lses_[number - nodes]->events());
    }
  }
}

pkg::DeviceOut Machine::device(int node) const { return lpes_[node]->device(); }

void Machine::set_device(int node, const pkg::DeviceIn& input) {
  lpes_[node]->set_device(input);
  if (input.valid) domain_.wake(domain_.seats()[node]);
}

bool Machine::is_busy() const { return (domain_.status() >> pkg::Status::kBusyAt & 1) != 0; }

Crossing Machine::at_lpe(int node) const { return network_.lpe_link(node).crossing(); }

Crossing Machine::at_lse(int node) const { return network_.lse_link(node).crossing(); }

std::vector<Element*> Machine::elements() const {
  std::vector<Element*> elements;
  for (const Seat& seat : domain_.seats()) elements.push_back(seat.element);
  return elements;
}

void Machine::wake(Element& element) {
  element.active = true;
  domain_.wake(domain_.seat_of(element));
}

}  // namespace limp::fast
