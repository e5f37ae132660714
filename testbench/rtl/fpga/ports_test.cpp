// A board of several nodes, where the terminal's ports are on different LPEs.

#include "testbench/rtl/fpga/terminal.h"
#include "testbench/support/catch.h"

namespace limp::test {

TEST_CASE("ports on different LPEs reach the terminal in the program's order") {
  Terminal terminal;
  terminal.until(kPrompt);
  CHECK(terminal.enter("[100 screen:[\"abc\" \"def\"] 200]") == "[100 abcdef[] 200]\n");
  terminal.type("[100 screen:console:\"? \"]\rab\r\x04");
  CHECK(terminal.until("]\n& ") == "[100 screen:console:\"? \"]\n[100 ? ab\nab\n? []]\n& ");
}

}  // namespace limp::test
