// A scope is [formal environment ! globals]. The formal environment is a tree of names with the
// shape of the actual environment, so a name's place in one is its value's place in the other.
// symbols.h describes the globals. Cited as kFrozenGlobals, they promise that nothing will be
// assigned for as long as the scope's code can run.
#pragma once

#include "firmware/values.h"

namespace daisy {

inline Citation initial_scope(Citation globals) { return internal(nil(), globals); }
inline Citation globals_of(Citation scope) { return tail(scope); }
inline bool binds_nothing(Citation scope) { return is_nil(head(scope)); }

// For an actual environment that is [value ! environment].
inline Citation nested_scope(Citation formal, Citation scope) {
  return internal(list_cell(formal, head(scope)), tail(scope));
}

// For an actual environment that is the value alone.
inline Citation sole_scope(Citation formal, Citation scope) {
  return internal(formal, tail(scope));
}

// Whether the name is in the tree of formals.
bool occurs(Citation name, Citation formals);

Citation resolve_name(Citation name, Citation scope);

}  // namespace daisy
