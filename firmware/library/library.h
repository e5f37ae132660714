// The library of library.daisy. Its text is in the text store, and a definition is read only when
// its name is first resolved.
#pragma once

#include "firmware/values.h"

namespace daisy {

// What the binding of a library name starts out with, or nil if the spelling is not one.
Citation library_binding(Citation table, Citation spelling);

}  // namespace daisy
