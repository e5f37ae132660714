// How the messages of each burst of costs_firmware.cpp are known.
#pragma once

namespace costs {

constexpr int kStungValue = 1;
constexpr int kProbedValue = 2;
constexpr int kConsedValue = 3;

constexpr int kStings = 8;
constexpr int kProbes = 32;
constexpr int kConses = 64;
constexpr int kProbesOfEach = 96;  // of several processes

}  // namespace costs
