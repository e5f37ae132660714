// Rewrites resolved code so that what outlasts a step keeps no more of the environment than it can
// use. That is a closure, a suspension, or the rest of a rule while an operand is computed.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Both are sets of usage.h. `held` is the parts of the environment that may hold storage, and
// `returned` is those that the code only returns.
Citation trim(Citation code, Citation held, Citation returned);

}  // namespace daisy
