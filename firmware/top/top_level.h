// What a program and a session share.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Prints an expression's value on a line. Returns whether that held an erron.
bool show(Citation expression, Citation globals);

// Evaluates an expression outside any function.
Citation value_of(Citation expression, Citation globals);

}  // namespace daisy
