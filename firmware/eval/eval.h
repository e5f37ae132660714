// The interpreter: Johnson's figure 2, over resolved code.
#pragma once

#include "firmware/resolve/trajectory.h"

namespace daisy {

// What evaluation may end in. A variable that is still suspended needs no waiting for if the result
// only goes into a field, which can defer to the variable's.
enum class Result { kValue, kMayBeDeferred };

Citation eval(Citation code, Citation environment, Result result);

Citation eval(Citation code, Citation environment);

// With look_up(), this is eval for which a variable takes no call.
struct Evaluating : Probing {
  [[gnu::always_inline]] static Citation other(Citation code, Citation environment) {
    return eval(code, environment);
  }
};

// The rules of inc and dcr, and of a kOperation, once they have their operands. The right one may
// be deferred.
Citation step(int which, Citation value, Citation in_list);
Citation finish_operation(int which, Citation left, Citation right);

}  // namespace daisy
