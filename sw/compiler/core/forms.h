// Applications that need no list, because it is written in place.
#pragma once

#include "sw/compiler/core/core.h"

namespace limp::compiler {

// The application, in the most direct form that the shapes of these two terms allow:
//
//   add:[A B]  ->  (add A B)            1:L  ->  (head (tail L))
//   if:[P V]   ->  (if P V [])          [F *]:[A B]  ->  a call of a function that zips two lists
Term application(Module& module, const Term& function, const Term& argument, int place);

}  // namespace limp::compiler
