// Writes a module's Daisy: the functions that the expressions can reach, and no others.
//
// A global function takes the list of all its arguments, so a saturated call is one Daisy call. One
// whose only argument is matched at once takes it bare. A function that is a value takes the list
// of one argument at a time. A constant is the head of a global list, and so is computed at most
// once.
#pragma once

#include <vector>

#include "sw/guest/flite/module.h"
#include "sw/guest/program.h"

namespace limp::guest::flite {

// Each expression's value is printed on a line. Throws SourceError.
void emit(const Module& module, const std::vector<Expr>& expressions, Program& program);

}  // namespace limp::guest::flite
