#include "firmware/eval/selection.h"

#include "firmware/eval/errons.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {

[[gnu::noinline]] Citation select_case(Citation operands) {
  const Citation key = key_of(element(0, operands, primitive(kCase)));
  if (is_erron(key)) return key;
  const Citation low = element(1, operands, primitive(kCase));
  if (!is_numeral(low)) return not_a_number(kCase, low);
  Citation ways =
      as_list(follow(kEmptyPath << 2 | kTailStep << 1 | kTailStep, operands), primitive(kCase));
  for (unsigned way = way_for(key, low); way > 0 && is_list(ways); --way) {
    const Citation rest = tail(ways);
    if (is_nil(rest) || rest == ways) break;
    ways = as_list(rest, primitive(kCase));
  }
  return is_list(ways) ? head(ways) : ways;
}

}  // namespace daisy
