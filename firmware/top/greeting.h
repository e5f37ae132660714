// What a machine says to a terminal when it starts.
#pragma once

namespace daisy {

// Reads the host's news, and prints the banner or why the last machine ended.
void greet();

}  // namespace daisy
