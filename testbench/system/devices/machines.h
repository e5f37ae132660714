// The machines that run ports_firmware.cpp.
#pragma once

#include "sw/engine/engine.h"
#include "systemc/rtl_engine.h"
#include "testbench/system/devices/ports_firmware.h"

namespace limp {

Image ports_image();
RunResult run_ports_natively(const RunConfig& config, Device& device);

}  // namespace limp
