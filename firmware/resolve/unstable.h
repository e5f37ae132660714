// Code for names that may yet be assigned, and two ways to keep it from being slow.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Runs a kUnstableName.
Citation eval_unstable_name(Citation code, Citation environment);

// The primitive that a kUnstableName has for its value, if no assignment to it has been read; or
// else nil.
Citation likely_primitive(Citation code);

// Runs a kAssumption: its code if the name still has that primitive, or else its source.
Citation eval_assumption(Citation code, Citation environment);

// The same combinator, but one that remembers its source for frozen_form().
Citation with_source(Citation combinator, Citation function);

// A value that does the same for as long as these globals are frozen, and may do it faster.
Citation frozen_form(Citation value, Citation globals);

}  // namespace daisy
