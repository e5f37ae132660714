#include "systemc/rtl_engine.h"

#include "systemc/fast/machine.h"
#include "systemc/host/limits.h"
#include "systemc/structure/own_kernel.h"

namespace limp {

RunResult run_rtl(const RunConfig& config, const Image& image, Device& device,
                  const RtlOptions& options) {
  check_limits(config, image, device);
  if (config.kernel == Kernel::kSystemC) return run_under_systemc(config, image, device, options);
  return fast::Machine(config, options, device).run(image);
}

}  // namespace limp
