// The printer. Its probes are the demand that drives all evaluation.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Prints to a port's sink, and returns whether what it printed held an erron.
bool print(Citation sink, Citation value);

// What print() would write, as a lazy list of characters.
Citation text_of(Citation value);

// issues:Values
Citation lines_of(Citation values);

}  // namespace daisy
