// When a store is exhausted, gives up the work that holds the most of it and is not Needed: as a
// rule, a fern's loser. A forsaken process never runs again, and holds nothing but its own record.
#pragma once

#include <vector>

#include "sw/native/core.h"
#include "sw/native/lazy_array.h"
#include "sw/native/storage.h"

namespace limp::native {

class Forsaking {
 public:
  Forsaking(Core& core, const Storage& storage)
      : core_(core), storage_(storage), awaited_(storage.record_count()) {}

  // For each process of a turn's chain, as that falls apart. `awaited` is the home of the next one
  // up, or kEmpty.
  void set_aside(Record& process, Word awaited, bool is_needed) {
    if (process.standing != Standing::kNeeded) {
      process.standing = is_needed ? Standing::kNeeded : Standing::kStarted;
    }
    awaited_[process.index] = awaited;
  }

  // Must follow a collection from these roots, with no turn under way. Returns false if there was
  // nothing to forsake.
  bool forsake(const std::vector<Record*>& roots, Store store);

 private:
  [[nodiscard]] Record* awaited_by(const Record& process) const;
  [[nodiscard]] std::vector<std::vector<Record*>> find_strands() const;

  Core& core_;
  const Storage& storage_;
  LazyArray<Word> awaited_;  // by record
};

}  // namespace limp::native
