// Work that is offered to idle LPEs before it is needed. None of it changes a result.
#pragma once

#include "firmware/values.h"

namespace daisy {

// par:L
Citation start_elements(Citation list);

// The code of a strict two-operand primitive, as a kFork if both operands are worth an LPE.
Citation fork_if_worthwhile(Citation operation);

// For a choice whose left operand is a suspended variable. If the right one is too, sparks that,
// and any branch that is a suspended variable.
void offer_variables(Citation right, Citation branches, Citation environment);

// Evaluates the left operand here, while the right one is on offer.
Citation eval_forked(Citation operation, Citation environment);

}  // namespace daisy
