// %case:[V Low A B ... Else] chooses among its operands in one step: A if V's key is Low, B if it
// is Low + 1, and Else if it has none of those. An integer is its own key, and a list cell's is its
// tail.
#pragma once

#include "firmware/values.h"

namespace daisy {

// Beyond any way, so that a walk ends at Else.
constexpr unsigned kNoWay = ~0U;

inline Citation key_of(Citation value) { return is_list(value) ? tail(value) : value; }

inline unsigned way_for(Citation key, Citation low) {
  return is_numeral(key) ? static_cast<unsigned>(payload(key)) - payload(low) : kNoWay;
}

// For operands that were not written in place.
Citation select_case(Citation operands);

}  // namespace daisy
