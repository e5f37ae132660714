// An interactive session: the root reads and runs one entry at a time, as ports.h describes.
#pragma once

#include "firmware/values.h"

namespace daisy {

void run_session(Citation table);
void run_terminal_session(Citation table);

}  // namespace daisy
