// The hammer prints a byte for each worker: kHammerRounds for the one that won, 0 for the rest.
#pragma once

namespace limp {

constexpr int kHammerWorkers = 24;
constexpr int kHammerRounds = 20;

}  // namespace limp
