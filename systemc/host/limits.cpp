#include "systemc/host/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace limp {
namespace {

void require_range(const char* what, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value < least || value > most) {
    throw std::invalid_argument(
        fmt::format("{} must be from {} to {}, not {}", what, least, most, value));
  }
}

}  // namespace

void check_nodes(int nodes) {
  require_range("nodes", nodes, 1, 1 << pkg::kNodeBits);
  if ((nodes & (nodes - 1)) != 0) {
    throw std::invalid_argument(fmt::format("nodes must be a power of two, not {}", nodes));
  }
}

void check_limits(const RunConfig& config, const Image& image, const Device& device) {
  check_nodes(config.nodes);
  require_range("threads", config.threads, 0, kMostThreads);
  require_range("cells in an LSE", config.heap, 1, 1 << pkg::kOffsetBits);
  require_range("reserved cells", config.reserved_cells, 0,
                std::min(config.heap, 1U << pkg::kReservedBits) - 1);
  require_range("records in an LPE", config.processes, 1, 1 << pkg::kIndexBits);
  require_range("records in the first LPE", records_of_first_lpe(config), config.processes,
                1 << pkg::kIndexBits);
  require_range("ports", device.ports(), 1, std::min<std::int64_t>(kMostPorts, config.processes));
  require_range("interleaved processes", config.interleave, 0, kMostInterleave);
  require_range("the percentage of stalls", config.stall_percent, 0, 99);
  require_range("microwords in the image", image.words.size(), 1, 1 << pkg::kPcBits);
  require_range("bytes of text in the image", image.text.size(), 0, 1 << pkg::kTextBits);
}

}  // namespace limp
