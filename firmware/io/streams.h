// The primitives that reach the ports, the reader, the printer and the bindings.
#pragma once

#include "firmware/eval/primitives.h"

namespace daisy {

// Firmware has no globals, so each holds what it works on: the table for parses, [name ! binding]
// for an assignment, and the system for the rest.
inline Citation stream_primitive(int which, Citation subject) {
  return cons(kStreamPrimitive, primitive(which), subject);
}

Citation apply_stream_primitive(Citation function, Citation argument);

}  // namespace daisy
