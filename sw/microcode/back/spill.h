#pragma once

#include "sw/microcode/ir.h"

namespace limp::microcode {

// Where more values are live than there are registers, keeps some in cells of this tag. The
// function must have no loop, at most six parameters, and no call with more arguments.
void spill(Function& function, int tag);

}  // namespace limp::microcode
