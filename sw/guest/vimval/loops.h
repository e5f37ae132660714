// What keeps a loop in constant space. Daisy suspends arguments, and a suspension holds the
// variables of the call that made it, so an accumulator that is never waited for would hold every
// turn of the loop.
#pragma once

#include <vector>

#include "sw/guest/vimval/needs.h"
#include "sw/guest/vimval/types.h"

namespace limp::guest::vimval {

// Whether a tail call may lead back to the function that makes it.
bool goes_round(const Expr& call, const Function& caller);

// For `r.field` and `rest(s)` where r or s is a variable or another such path: r or s. Otherwise
// null. A path need not be waited for, since it holds nothing once its base exists.
const Expr* base_of_path(const Expr& expr);

// Whether a loop waits for a value of this type that the expression computes. It never waits for a
// stream, nor for a structure that the loop's own recursion builds, since either may be endless.
bool is_awaited(const Expr& origin, Type* type, const Function& caller);

// Those that it uses from around it, in the order of their first mention.
std::vector<const Variable*> free_variables(const Expr& expr);

// Whether one of those could hold an earlier turn. A captured one cannot, nor a parameter that has
// no parts and is sure to be evaluated.
bool has_history(const Expr& expr, const Function& caller, const Needs& needs);

// Whether the expression, or a variable that it uses, calls a function that is not a builtin.
bool is_costly(const Expr& expr);

}  // namespace limp::guest::vimval
