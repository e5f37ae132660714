// Tells a StorageWatcher what a firmware does, if that was woven with the watched operations.
#pragma once

#include <cstdint>
#include <vector>

#include "sw/engine/storage_watcher.h"
#include "sw/native/core.h"

namespace limp::native {

class Storage;

class Watching {
 public:
  Watching(const Core& core, const Storage& storage, StorageWatcher& watcher)
      : core_(core), storage_(storage), watcher_(watcher) {}

  // What the running process has done.
  void consed(Word cell, Word head, Word tail);
  void stung(Word cell, pkg::Side side, Word value);
  void probed(Word cell);
  void suspended(const Record& process);
  void entered(const Record& frame);
  void returned(const Record& frame);

  // Of what the last collection found.
  void take_census();

 private:
  struct Entry {
    Credit credit;
    bool is_frame = false;
  };

  Entry& entry(std::uint64_t record);
  Credit& credit() { return entry(core_.process->index).credit; }

  const Core& core_;
  const Storage& storage_;
  StorageWatcher& watcher_;
  std::vector<Entry> records_;
};

}  // namespace limp::native
