#include "firmware/concurrent/cells.h"

#include "firmware/compiled/link.h"
#include "firmware/eval/errons.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {
namespace {

Citation not_a_cell(int which, Citation value) {
  return reject(kNotACell, primitive(which), value);
}

Citation on_two_values(int which, Citation argument) {
  const Citation left = operand(0, argument, which);
  if (is_erron(left)) return left;
  const Citation right = operand(1, argument, which);
  if (is_erron(right)) return right;
  if (which == kMakeCell) return cons(kCell, left, right);
  return identical(left, right);
}

// %setcar:[Cell New Old], where Old may be missing, and the like.
Citation change(int which, Citation argument) {
  const Citation cell = operand_with_tag(kCell, 0, argument, which);
  if (is_erron(cell)) return cell;
  const Citation second = as_list(tail(as_list(argument, nil())), primitive(which));
  if (!is_list(second)) return second;
  const Citation value = head(second);
  if (is_erron(value)) return value;
  if (which == kFill) {
    dsi::sting_head(cell, value);
    return head(cell);
  }
  const Citation rest = tail(second);
  const Citation expected = is_nil(rest) ? unset() : operand(0, rest, which);
  if (is_erron(expected)) return expected;
  return which == kSetCar ? dsi::replace_head_if(cell, expected, value)
                          : dsi::replace_tail_if(cell, expected, value);
}

}  // namespace

[[gnu::noinline]] Citation identical(Citation left, Citation right) {
  if (left == right) return truth();
  if (tag_of(left) != kCompiled || tag_of(right) != kCompiled) return same(left, right);
  const Citation identity = peek_tail(left);
  return truth_of(is_identity(identity) && identity == peek_tail(right));
}

[[gnu::noinline]] Citation operand(int index, Citation argument, int which_primitive) {
  return element(index, argument, primitive(which_primitive));
}

[[gnu::noinline]] Citation operand_with_tag(int tag, int index, Citation argument,
                                            int which_primitive) {
  const Citation value = operand(index, argument, which_primitive);
  return tag_of(value) == tag ? value : not_a_cell(which_primitive, value);
}

[[gnu::noinline]] Citation apply_cell_primitive(int which, Citation argument) {
  switch (which) {
    case kIsCell:
      return truth_of(tag_of(argument) == kCell);
    case kCar:
      return tag_of(argument) == kCell ? head(argument) : not_a_cell(which, argument);
    case kCdr:
      return tag_of(argument) == kCell ? tail(argument) : not_a_cell(which, argument);
    case kMakeCell:
      return is_nil(argument) ? cons(kCell, unset(), nil()) : on_two_values(which, argument);
    case kIsIdentical:
      return on_two_values(which, argument);
    default:
      return change(which, argument);
  }
}

}  // namespace daisy
