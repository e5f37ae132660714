// How the command ends.
#pragma once

#include <stdexcept>
#include <string>

namespace limp {

// The firmware's own results are the first three.
enum ExitStatus {
  kExitDone = 0,
  kExitErron = 1,
  kExitBadInput = 2,
  kExitNoProgress = 3,
  kExitOutOfStorage = 4,
  kExitInternal = 70,
  kExitWriteFailed = 74,
  kExitSignalBase = 128,
};

// Ends the command with a message.
class Failure : public std::runtime_error {
 public:
  Failure(ExitStatus status, const std::string& message)
      : std::runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

[[noreturn]] inline void refuse(const std::string& message) {
  throw Failure(kExitBadInput, message);
}

}  // namespace limp
