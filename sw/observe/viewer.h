// `limp waves`.
#pragma once

#include <string>

namespace limp::observe {

// Becomes GTKWave, on a waveform and its save file; `path` is either. Or throws Failure.
[[noreturn]] void view_waves(const std::string& path);

}  // namespace limp::observe
