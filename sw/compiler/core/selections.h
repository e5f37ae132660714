// A *selection* of a variable only picks out a part of its value. It is a path of fields, perhaps
// behind tests of the value's shape whose other ways fail:
//
//   (head (tail a))      (select 5 a (tail (head a)) (apply @no-match 0))
//
// It evaluates the variable first, and an erron there is its result.
#pragma once

#include <optional>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

// The term with no binding in it, if it is a selection of `whole`. Otherwise null.
Term as_selection(const Module& module, const Term& term, Variable whole);

// Those that the term makes, in the order of precedes(), but for any that only goes on from
// another. Nothing, if it uses `whole` in some other way too.
std::optional<Terms> selections_in(const Module& module, const Term& term, Variable whole);

// The term with the replacement of its index in place of each of the selections.
Term with_selections_replaced(const Module& module, const Term& term, Variable whole,
                              const Terms& selections, const Terms& replacements);

// For a path of fields, the one that is taken first. Otherwise null.
Term first_step(const Term& term);

Term substituted(const Term& term, Variable name, const Term& value);

// An order on terms that bind nothing, in which places do not count.
bool precedes(const Term& one, const Term& other);
inline bool are_alike(const Term& one, const Term& other) {
  return !precedes(one, other) && !precedes(other, one);
}
void sort_and_merge(Terms& terms);

}  // namespace limp::compiler
