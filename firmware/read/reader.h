// The reader: Daisy's grammar, by recursive descent.
#pragma once

#include "firmware/read/scanner.h"

namespace daisy {

// An expression or a kAssignment. It reads no further than the end of the command's last line.
Citation read_command(Citation scanner);

// The commands up to `ending`, which is '\n', kEndOfFile or kEndOfInput; or up to the first error.
Citation read_commands(Citation scanner, int ending);

}  // namespace daisy
