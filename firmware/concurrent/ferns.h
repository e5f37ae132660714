// Ferns (Friedman and Wise): lists whose order is settled by a race when they are probed.
//
// A fern is the mutable cell [promotion ! pair]. The pair is an ordinary suspended [E ! F]. The
// promotion is unset until a sting gives it the list cell that the fern is from then on.
#pragma once

#include "firmware/values.h"

namespace daisy {

inline Citation fern(Citation pair) { return cons(kFern, unset(), pair); }

// For a list or a fern: a cell with one of its elements and the rest. It settles nothing.
inline Citation in_any_order(Citation value) { return is_fern(value) ? tail(value) : value; }

// The fern's promotion, once the race for it is over.
Citation settle(Citation root);

// set:L
Citation unordered(Citation list);

}  // namespace daisy
