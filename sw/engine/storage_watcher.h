// Lets the host follow whom each cell and record is made for, on either engine. It can change
// nothing. A cell is known by the payload of its citations.
#pragma once

#include <cstdint>

#include "limp_pkg.h"

namespace limp {

// Whom a process works for, in the watcher's own numbers. An engine keeps one for each process,
// saves it in each frame, and restores it on a return.
struct Credit {
  std::uint32_t function = 0;
  std::uint32_t author = 0;  // of the code that it makes

  [[nodiscard]] Credit for_suspension() const { return {function, 0}; }
};

class StorageWatcher {
 public:
  virtual ~StorageWatcher() = default;

  virtual void made(Credit maker, std::uint32_t cell, bool is_code) = 0;
  // By a cons or a sting. A field that is left alone is unset.
  virtual void filled(std::uint32_t cell, pkg::Citation head, pkg::Citation tail) = 0;
  virtual void probed(Credit& prober, std::uint32_t cell, bool is_code) = 0;

  // A census lists what is live while the machine is stopped. It may find a cell several times.
  virtual void census_begins() = 0;
  virtual void found_cell(std::uint32_t cell) = 0;
  virtual void found_record(Credit credit, bool is_frame) = 0;
};

}  // namespace limp
