// Which parts of an environment a piece of code leaves unused.
//
// A set of parts is a tree with the environment's shape: a leaf for all or for none, or a kTrim of
// the sets for the head and for the tail. It is also code, whose value is the environment without
// those parts.
#pragma once

#include "firmware/resolve/trajectory.h"

namespace daisy {

inline Citation none() { return whole_environment(); }
inline Citation all() { return numeral(0); }
// The same, where that is the whole of a variable.
inline Citation variable() { return nil(); }

inline bool is_none(Citation parts) { return tag_of(parts) == kFirstShortTrajectory; }
inline bool is_all(Citation parts) { return has_tag_in(parts, kNumeral, kNil); }

// The set for a cell, from those for its fields, and back.
Citation joined(Citation in_head, Citation in_tail);
inline Citation in_head(Citation parts) {
  if (tag_of(parts) == kTrim) return head(parts);
  return is_nil(parts) ? all() : parts;
}
inline Citation in_tail(Citation parts) {
  if (tag_of(parts) == kTrim) return tail(parts);
  return is_nil(parts) ? all() : parts;
}

// The parts of a value that a function's formal names.
Citation named_by(Citation formal);

// The set with `leaf` in the place of the others, which must be among its parts.
Citation replaced(Citation parts, Citation others, Citation leaf);
inline Citation without(Citation parts, Citation others) { return replaced(parts, others, none()); }

bool has_variable(Citation parts);

// Whether the set has a variable or a tail. Any stream that a pattern takes apart goes on in a
// tail.
bool has_variable_or_tail(Citation parts);

// Those of the parts that the code can never use, even through val. The result is `parts` itself if
// that is all of them. The code must not be trimmed yet.
Citation unused(Citation code, Citation parts);

// Those that it uses, if at all, only as its result, or by passing them on to a call that is.
Citation only_returned(Citation code, Citation parts);

}  // namespace daisy
