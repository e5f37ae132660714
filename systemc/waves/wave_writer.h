// A waveform's signals and their changes, apart from the format of its file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace limp {

// One step through the hierarchy.
struct Declaration {
  enum class Kind { kScopeBegins, kScopeEnds, kSignal };

  Kind kind = Kind::kScopeEnds;
  std::string name;  // of a vector, with its range: "kind [4:0]"
  int width = 0;
  // Signals are numbered from 0 as they first appear. One may have several names.
  int signal = 0;
};

class WaveWriter {
 public:
  virtual ~WaveWriter() = default;

  // Once, before all else.
  virtual void declare(const std::vector<Declaration>& hierarchy) = 0;
  virtual void advance(std::uint64_t nanoseconds) = 0;
  // `bits` are 0s and 1s, the highest first. Leading zeros may be missing.
  virtual void change(int signal, std::string_view bits) = 0;
  virtual void finish() = 0;
};

}  // namespace limp
