// What must hold of the board, both as RTL and as a netlist.

#include "testbench/rtl/fpga/terminal.h"
#include "testbench/support/catch.h"

namespace limp::test {

TEST_CASE("a program typed at the board's pin gets its answer, across a collection") {
  Terminal terminal;
  REQUIRE(terminal.until(kPrompt) == banner());
  CHECK(terminal.enter("From = \\N. [N ! From:add:[N 3]]").empty());
  CHECK((terminal.take_leds() & kCollectingLed) == 0);
  CHECK(terminal.enter("div:[mpy:[10000:From:7 -70001] 9]") == "-233391111\n");
  CHECK((terminal.take_leds() & kCollectingLed) != 0);

  CHECK(terminal.enter("rec:[Z Z Z]") == "limp: stuck: a value depends on itself\n");
  CHECK(terminal.enter("2:From:1") == "7\n");
}

}  // namespace limp::test
