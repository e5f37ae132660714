#include "systemc/verilator/rtl_context.h"

#include <unistd.h>
#include <verilated_cov.h>

#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "systemc/verilator/rtl_print.h"

namespace limp {

RtlContext::RtlContext() {
  threads(1);
  fatalOnError(false);
}

std::string RtlContext::failure() const {
  constexpr std::string_view kMarker = "%Error: ";
  const auto found = printed_.find(kMarker);
  if (found == std::string::npos) return printed_;
  const auto start = found + kMarker.size();
  return printed_.substr(start, printed_.find('\n', start) - start);
}

void RtlContext::save_coverage() {
  const char* folder = std::getenv("LIMP_COVERAGE_DIR");
  if (folder == nullptr) return;
  std::string path = std::string(folder) + "/XXXXXX";
  const int file = mkstemp(path.data());
  if (file < 0) {
    std::perror(path.c_str());
    return;
  }
  close(file);
  coveragep()->write(path.c_str());
}

// NOLINTNEXTLINE(cert-dcl50-cpp): Verilator calls it as it would printf.
void print_from_rtl(const char* format, ...) {
  std::array<char, 1024> text{};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text.data(), text.size(), format, arguments);
  va_end(arguments);

  // Every model of ours lives in an RtlContext. Anything but an assertion's report is a $display
  // or the last words before an abort, and must be seen.
  auto* context = static_cast<RtlContext*>(Verilated::threadContextp());
  const std::string_view line = text.data();
  const bool from_assertion = line.find("Assertion failed") != std::string_view::npos ||
                              line.find("Verilog $stop") != std::string_view::npos;
  if (from_assertion) {
    context->record(text.data());
  } else {
    std::fputs(text.data(), stderr);
  }
}

}  // namespace limp
