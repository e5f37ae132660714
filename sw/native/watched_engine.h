// The native engine again, slower, and taking the same steps. It has a census taken whenever a
// store is exhausted.
#pragma once

#include "sw/engine/engine.h"
#include "sw/engine/storage_watcher.h"

namespace limp {

RunResult run_native_watched(const RunConfig& config, Device& device, StorageWatcher& watcher);

}  // namespace limp
