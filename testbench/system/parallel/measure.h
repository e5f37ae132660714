// Runs a program on the RTL for its statistics.
#pragma once

#include <cstdint>
#include <string>

#include "sw/engine/engine.h"

namespace limp::test {

RunConfig machine(int nodes);

// The same, where only what is sparked runs ahead of need.
RunConfig machine_without_guesses(int nodes);

// The same, with 8,192 cells and 512 records a node.
RunConfig cramped_machine(int nodes);

// Requires that the program prints these lines. It can use Spin, which loops; Sink, which recurses
// for ever; Wait:[N V], which is V after N turns of a loop; Up:N, the integers from N; and Tree:N,
// which doubly recurses to 2^N.
RunStats measure(const std::string& program, const std::string& lines, const RunConfig& config);

std::uint64_t microwords(const RunStats& stats);

// How many LPEs ran at least this many microwords.
int lpes_that_ran(const RunStats& stats, std::uint64_t words);

}  // namespace limp::test
