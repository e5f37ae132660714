// The netlist's test can catch a read during a write only if this model spoils it.
#include <cstdint>
#include <set>

#include "Vecp5_block_ram.h"
#include "systemc/verilator/rtl_context.h"
#include "testbench/support/catch.h"

namespace limp::test {
namespace {

constexpr unsigned kByteBits = 9;
constexpr unsigned kByteMask = (1U << kByteBits) - 1;

// Port A writes bytes, and port B reads rows of two.
struct BlockRam {
  unsigned write_and_read(unsigned byte, unsigned data, unsigned row) {
    ram.enable_i = 3;
    ram.write_i = 1;
    ram.address_i = row << 18 | byte << 3;
    ram.data_i = data;
    for (const std::uint8_t level : {0, 1}) {
      ram.clk_i = level;
      ram.eval();
    }
    return static_cast<unsigned>(ram.data_o >> 18);
  }

  RtlContext context;
  Vecp5_block_ram ram{&context};
};

}  // namespace

TEST_CASE_METHOD(BlockRam, "a byte is garbage while it is written, and its neighbour is not") {
  write_and_read(7, 0x155, 0);
  std::set<unsigned> seen;
  for (int cycle = 0; cycle < 20; ++cycle) {
    const unsigned row = write_and_read(6, 0x0AB, 3);
    CHECK(row >> kByteBits == 0x155);
    seen.insert(row & kByteMask);
  }
  CHECK(seen.size() > 10);
  CHECK(write_and_read(5, 0, 3) == (0x155 << kByteBits | 0x0AB));
}

}  // namespace limp::test
