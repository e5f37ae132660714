// Refuses a machine that the RTL cannot be. Both throw std::invalid_argument.
#pragma once

#include "sw/engine/engine.h"
#include "sw/microcode/image.h"

namespace limp {

void check_nodes(int nodes);
void check_limits(const RunConfig& config, const Image& image, const Device& device);

}  // namespace limp
