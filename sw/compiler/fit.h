// Which definitions to leave to the interpreter when a program outgrows the control store.
#pragma once

#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

struct Candidate {
  int definition = 0;
  double heat = 0;  // a guess at how often it runs
  int size = 0;
};

// Of a module as it was translated, the coldest first.
std::vector<Candidate> by_heat(const Module& module);

}  // namespace limp::compiler
