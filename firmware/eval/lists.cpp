#include "firmware/eval/lists.h"

#include "firmware/concurrent/ferns.h"
#include "firmware/eval/errons.h"
#include "firmware/eval/primitives.h"

namespace daisy {

[[gnu::noinline]] Citation coerce_to_list(Citation value, Citation culprit) {
  return is_fern(value) ? settle(value) : reject(kNotAList, culprit, value);
}

[[gnu::noinline]] Citation element(int index, Citation list, Citation culprit) {
  for (;; --index) {
    const Citation cell = as_list(list, culprit);
    if (!is_list(cell)) return cell;
    if (index == 0) return head(cell);
    list = tail(cell);
  }
}

[[gnu::noinline]] Citation follow(int path, Citation value) {
  for (; path != kEmptyPath; path >>= 1) {
    const int step = path & 1;
    if (!is_list(value)) {
      value = coerce_to_list(value, primitive(kHead + step));
      if (!is_list(value)) break;
    }
    value = step == kHeadStep ? head(value) : tail(value);
  }
  return value;
}

[[gnu::noinline]] Citation peek_along(int path, Citation value) {
  for (; path != kEmptyPath; path >>= 1) {
    if (is_fern(value)) value = peek_head(value);
    if (!is_list(value)) return unset();
    value = (path & 1) == kHeadStep ? peek_head(value) : peek_tail(value);
  }
  return value;
}

}  // namespace daisy
