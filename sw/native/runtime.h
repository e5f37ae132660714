// Runs a woven firmware: serves its requests and schedules its processes.
#pragma once

#include "sw/engine/engine.h"
#include "sw/engine/storage_watcher.h"
#include "sw/native/core.h"

namespace limp::native {

// The nodes' storage is pooled, so the statistics show one LPE and one LSE.
// Throws std::bad_alloc if the host will not map that much.
// There must be a watcher exactly if the firmware was woven to be watched.
RunResult run(const Firmware& firmware, const RunConfig& config, Device& device,
              StorageWatcher* watcher = nullptr);

}  // namespace limp::native
