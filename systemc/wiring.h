// How a banyan joins N LPEs to N LSEs. Both kernels are wired from this, and rtl/limp_banyan.sv is
// the same network in SystemVerilog.
#pragma once

#include <cstdint>

namespace limp {

// The links lie in levels of N: level 0 leaves the LPEs, and the last reaches the LSEs. The REs of
// stage s stand between levels s and s + 1, N / 2 of them.
class Wiring {
 public:
  explicit Wiring(int nodes) : nodes_(nodes) {}

  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] int stages() const { return __builtin_ctz(nodes_); }
  [[nodiscard]] int rows() const { return nodes_ / 2; }

  // Links are numbered level by level.
  [[nodiscard]] int links() const { return (stages() + 1) * nodes_; }
  [[nodiscard]] static int link_of_lpe(int node) { return node; }
  [[nodiscard]] int link_of_lse(int node) const { return stages() * nodes_ + reversed(node); }
  [[nodiscard]] int lse_on(int link) const { return reversed(link % nodes_); }
  // At an RE's port towards the LPEs, and at the one towards the LSEs.
  [[nodiscard]] int link_below(int stage, int row, int port) const {
    const int span = rows() >> stage;
    return stage * nodes_ + row / span * 2 * span + row % span + port * span;
  }
  [[nodiscard]] int link_above(int stage, int row, int port) const {
    return link_below(stage, row, port) + nodes_;
  }

  [[nodiscard]] std::uint16_t seed_of_re(std::uint32_t seed, int stage, int row) const {
    constexpr unsigned kStride = 40503;  // odd, so no two REs share a seed
    return static_cast<std::uint16_t>(seed >> 16 ^ seed ^ (stage * rows() + row) * kStride);
  }

  // A number below N, with its bits in the opposite order.
  [[nodiscard]] int reversed(int number) const {
    int result = 0;
    for (int bit = 1; bit < nodes_; bit *= 2) result = result * 2 + ((number & bit) != 0 ? 1 : 0);
    return result;
  }

 private:
  int nodes_;
};

}  // namespace limp
