// The scenarios of replace_firmware.cpp. The first byte of input chooses one, which halts with 0 if
// all is well, or else with the number of the check that failed.
#pragma once

namespace limp {

enum ReplaceScenario : char { kReplaceValues, kReplaceFutures, kReplaceCounter };

constexpr int kCounterWorkers = 12;
constexpr int kCounterRounds = 16;

}  // namespace limp
