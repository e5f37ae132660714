// Standard output and the other files that a run writes. Waiting for one reader serves them all.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "sw/host/output_file.h"

namespace limp {

class Outputs {
 public:
  Outputs() { files_.emplace_back(); }

  OutputFile& standard() { return files_.front(); }
  // `-` is standard output. Throws Failure.
  OutputFile& open(const std::string& path);

  // Both return false once any file can take no more. They wait for a slow reader only if it is
  // the only one, or is far behind.
  bool write(OutputFile& file, std::string_view text) {
    return file.write(text) && (file.backlog() <= kBlock + allowance() || flush());
  }
  bool flush() { return drain_to(allowance()); }

  // Blocks until one of `inputs` is ready, a flush is worth trying, or the run is interrupted.
  void wait(std::vector<pollfd> inputs) const;

  // Waits until the readers have taken everything.
  void drain();
  // Drains, and throws Failure if any write failed for another reason than a closed pipe.
  void finish();

 private:
  static constexpr std::size_t kBlock = 4096;
  static constexpr std::size_t kMostBacklog = std::size_t{16} << 20;

  std::size_t allowance() const { return files_.size() > 1 ? kMostBacklog : 0; }
  bool drain_to(std::size_t backlog);

  std::deque<OutputFile> files_;
};

}  // namespace limp
