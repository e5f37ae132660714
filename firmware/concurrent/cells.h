// Mutable cells as Daisy values. Nothing here calls dsi::confirm(): a task does real work on the
// finite demand of a spark. So their mention stops guesses, and it is for the program to keep them
// out of its own sparks.
#pragma once

#include "firmware/values.h"

namespace daisy {

// A primitive from kMakeCell to kIsIdentical.
[[gnu::cold]] Citation apply_cell_primitive(int which, Citation argument);

// %eq?:[Left Right], where the left one is no erron.
Citation identical(Citation left, Citation right);

// The argument's element; the second gives an erron unless that has the tag.
Citation operand(int index, Citation argument, int which_primitive);
Citation operand_with_tag(int tag, int index, Citation argument, int which_primitive);

}  // namespace daisy
