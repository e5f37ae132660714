// Functional combination: a list of functions applied to a list of rows.
#pragma once

#include "firmware/values.h"

namespace daisy {

Citation combine(Citation functions, Citation rows, Citation site);

}  // namespace daisy
