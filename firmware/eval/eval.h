// The interpreter: Johnson's figure 2, over resolved code.
#pragma once

#include "firmware/values.h"

namespace daisy {

Citation eval(Citation code, Citation environment);

}  // namespace daisy
