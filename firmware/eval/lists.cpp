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

}  // namespace daisy
