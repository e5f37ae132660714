// Verilator's run-time library is compiled to call this in place of printf.
#pragma once

namespace limp {

[[gnu::format(printf, 1, 2)]] void print_from_rtl(const char* format, ...);

}  // namespace limp
