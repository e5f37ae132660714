#include "firmware/eval/combination.h"

#include "firmware/eval/apply.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {
namespace {

// Gives [the rows' heads ! their tails] as an internal cell, computing none of them; or else nil if
// a row has ended, or an erron.
[[gnu::noinline]] Citation split(Citation rows) {
  Citation last_head = open_list();
  Citation last_tail = open_list();
  const Citation dummies = internal(last_head, last_tail);
  while (!is_nil(rows)) {
    const Citation cell = as_list(rows, nil());
    if (!is_list(cell)) return cell;
    Citation row = head(cell);
    if (is_nil(row)) return row;
    row = as_list(row, nil());
    if (!is_list(row)) return row;
    last_head = append(last_head, peek_head(row));
    last_tail = append(last_tail, peek_tail(row));
    rows = tail(cell);
    if (rows == cell) break;
  }
  const Citation column = close_list(head(dummies), last_head, is_nil(rows) ? nil() : last_head);
  return internal(column, close_list(tail(dummies), last_tail, is_nil(rows) ? nil() : last_tail));
}

// A callee is [function ! site], where the function may not be computed yet.
[[gnu::noinline]] Citation callee_of(Citation function, Citation site) {
  return internal(function, needs_site(function) ? site : nil());
}

Citation apply_to_column(Citation callee, Citation column) {
  const Citation function = head(callee);
  const Citation site = tail(callee);
  const bool bare = takes_one_operand(function) && is_list(column) && is_nil(tail(column));
  return apply(function, bare ? head(column) : column, site);
}

Citation apply_to_rows(Citation callee, Citation rows) {
  const Citation function = head(callee);
  return apply(function, rows, tail(callee));
}

}  // namespace

[[gnu::noinline]] Citation combine(Citation functions, Citation rows, Citation site) {
  const Citation parts = split(rows);
  if (tag_of(parts) != kInternal) return parts;
  const Citation first = as_list(functions, nil());
  const Citation result = list_cell(unset(), unset());
  dsi::suspend_head(result, apply_to_column, callee_of(peek_head(first), site), head(parts));
  dsi::suspend_tail(result, apply_to_rows, callee_of(peek_tail(first), site), tail(parts));
  return result;
}

}  // namespace daisy
