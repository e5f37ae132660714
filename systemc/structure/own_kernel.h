// run_rtl under Kernel::kSystemC, for a program that has no SystemC simulation of its own.
#pragma once

#include "systemc/rtl_engine.h"

namespace limp {

RunResult run_under_systemc(const RunConfig& config, const Image& image, Device& device,
                            const RtlOptions& options);

}  // namespace limp
