// A closure holds its whole environment, and with it perhaps the start of a stream. So the resolver
// looks for functions that have no use for theirs.
#pragma once

#include "firmware/values.h"

namespace daisy {

// False only if the source of \X.E can never use a name that the scope binds, even through val.
bool captures(Citation function, Citation scope);

}  // namespace daisy
