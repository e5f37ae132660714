// Translates a guest program and runs it on either engine, within the test's process.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "sw/guest/source.h"
#include "testbench/firmware/language/run_daisy.h"

namespace limp::test {

struct GuestRun {
  RunResult result;  // halted with status 2 if the front end refused the program
  std::string output;
  std::string errors;  // a line for each: `file:line:column: message`, with no excerpt
};

// A small machine, with a limit on cycles so that a fault cannot hang a test.
RunConfig guest_config(int nodes = 1);

// The names' suffixes choose the language. The output is closed after `output_limit` bytes.
GuestRun run_guest(Engine engine, const std::vector<guest::Source>& sources,
                   const RunConfig& config = guest_config(),
                   std::size_t output_limit = std::numeric_limits<std::size_t>::max());

// Runs what Program::text() gave.
GuestRun run_translation(Engine engine, const std::string& daisy,
                         const std::vector<guest::Source>& sources,
                         const RunConfig& config = guest_config(),
                         std::size_t output_limit = std::numeric_limits<std::size_t>::max());

// The run on the native engine, having checked that the compiled program does the same.
GuestRun run_and_compare(const std::vector<guest::Source>& sources,
                         const RunConfig& config = guest_config());

// Checks both engines, and the compiler, for exactly this output, these errors and this exit
// status.
void check_guest(const std::vector<guest::Source>& sources, const std::string& output,
                 const std::string& errors = "", int status = 0,
                 const RunConfig& config = guest_config());

// A file of sw/examples.
guest::Source guest_example(const std::string& name);

}  // namespace limp::test
