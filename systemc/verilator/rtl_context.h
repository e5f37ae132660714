// What a set of Verilated models share: time, coverage counters and the report of a failure.
#pragma once

#include <verilated.h>

#include <string>

namespace limp {

// A failed assertion does not abort: it sets gotError(), and failure() says what it was.
class RtlContext : public VerilatedContext {
 public:
  RtlContext();

  // Verilator finds its context through a thread-local, so call this when several are alive.
  void enter() { Verilated::threadContextp(this); }

  // The first assertion that failed, with its file, line and instance.
  [[nodiscard]] std::string failure() const;

  // Adds a file of counts to the folder that LIMP_COVERAGE_DIR names, if that is set. The counts
  // live in the models, so call this before destroying them.
  void save_coverage();

  void record(const char* text) { printed_ += text; }

 private:
  std::string printed_;
};

}  // namespace limp
