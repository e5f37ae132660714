#include "systemc/host/host_ports.h"

#include <algorithm>
#include <stdexcept>

#include "sw/engine/sleep.h"

namespace limp {
namespace {

pkg::DeviceIn no_symbol() {
  pkg::DeviceIn input;
  input.ready = true;
  return input;
}

}  // namespace

HostPorts::HostPorts(const RunConfig& config, Device& device, Hardware& hardware,
                     Counters& counters)
    : config_(config), device_(device), hardware_(hardware), counters_(counters) {
  for (int node = 0; node < std::min(config.nodes, device.ports()); ++node) {
    connections_.push_back({node, {}});
  }
}

void HostPorts::open() {
  for (const Connection& connection : connections_) {
    hardware_.set_device(connection.node, no_symbol());
  }
}

bool HostPorts::exchange() {
  bool is_open = true;
  for (Connection& connection : connections_) {
    const pkg::DeviceOut sent = hardware_.device(connection.node);
    const int port = static_cast<int>(sent.port) * config_.nodes + connection.node;
    if (sent.valid && !take(port, sent)) is_open = false;
    if (connection.is_supplying()) offer(connection, sent.ready);
  }
  return is_open;
}

bool HostPorts::retry() {
  bool any = false;
  for (int port = 0; port < kMostPorts; ++port) {
    if (unanswered_[port] && answer(port)) any = true;
  }
  return any;
}

std::optional<Ending> HostPorts::sleep() {
  // The supervisor hears of a symbol two cycles after it is offered.
  const bool is_waking =
      hardware_.is_busy() || std::any_of(connections_.begin(), connections_.end(),
                                         [](const Connection& it) { return it.is_supplying(); });
  if (is_waking) return std::nullopt;
  return sleep_until([this] { return retry(); }, unanswered_, device_, config_);
}

bool HostPorts::take(int port, const pkg::DeviceOut& sent) {
  if (port >= device_.ports()) throw std::logic_error("the firmware used a port that is not there");
  if (sent.channel == pkg::kChannelRequest) {
    answer(port);
    return true;
  }
  if (sent.channel == pkg::kChannelSignal && sent.data == pkg::kSignalEvaluationBegins) {
    counters_.evaluation_begins();
  }
  return device_.write(port, sent.channel, static_cast<char>(sent.data));
}

bool HostPorts::answer(int port) {
  const std::optional<int> symbol = device_.read(port);
  unanswered_[port] = !symbol;
  if (!symbol) return false;
  pkg::DeviceIn input = no_symbol();
  input.valid = true;
  input.port = port / config_.nodes;
  input.symbol = *symbol;
  connections_[port % config_.nodes].answers.push_back(input);
  return true;
}

void HostPorts::offer(Connection& connection, bool has_room) {
  connection.offering = has_room && !connection.answers.empty();
  hardware_.set_device(connection.node,
                       connection.offering ? connection.answers.front() : no_symbol());
  if (connection.offering) connection.answers.pop_front();
}

}  // namespace limp
