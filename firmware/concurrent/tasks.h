// Tasks: futures that run to their end whether or not anything probes them.
#pragma once

#include "firmware/values.h"

namespace daisy {

// %future or %detach, on operands that have been evaluated.
Citation start_task(Citation crew, Citation function, int which);

// A primitive from kMakeCrew to kDetach.
[[gnu::cold]] Citation apply_task_primitive(int which, Citation argument);

// %run:[Crew Main Done Fair]
[[gnu::cold]] Citation run_crew(Citation argument, Citation system);

}  // namespace daisy
