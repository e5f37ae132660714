// Work that is offered to idle LPEs before it is needed. None of it changes a result.
#pragma once

#include "firmware/values.h"

namespace daisy {

// par:L
Citation start_elements(Citation list);

// The code of a strict two-operand primitive, as a kFork if both operands are worth an LPE.
Citation fork_if_worthwhile(Citation operation);

// Evaluates the left operand here, while the right one is on offer.
Citation eval_forked(Citation operation, Citation environment);

}  // namespace daisy
