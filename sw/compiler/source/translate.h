// From source to core.
#pragma once

#include "sw/compiler/core/core.h"
#include "sw/compiler/source/plan.h"

namespace limp::compiler {

// Gives a reason to each definition that the core cannot express, and translates the rest.
//
//   Last = \[X ! Xs]. if:[Xs Last:Xs X]
//
//   Last(a b) = (if b (bind c b (Last (head c) (tail c))) a)
Module translate(Plan& plan);

}  // namespace limp::compiler
