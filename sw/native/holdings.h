// How much of a store some processes hold that the roots would not hold without them.
#pragma once

#include <cstdint>
#include <vector>

#include "sw/native/core.h"
#include "sw/native/lazy_array.h"
#include "sw/native/storage.h"

namespace limp::native {

// Processes that each wait for the next. None is in two strands.
using Strands = std::vector<std::vector<Record*>>;

// A process holds what it reaches without going through another of those given. What several of
// one strand hold counts for the last of them.
class Holdings {
 public:
  using Amounts = std::vector<std::vector<std::uint64_t>>;  // in the shape of the strands

  Holdings(const Core& core, const Storage& storage, Store store, const std::vector<Record*>& roots,
           const Strands& strands);

  // What no other strand holds.
  [[nodiscard]] const Amounts& alone() const { return alone_; }
  // What no earlier strand holds.
  [[nodiscard]] const Amounts& reached_first() const { return reached_first_; }

 private:
  // Who holds a field or a process: one of these two, or else an index of holders_.
  using Label = std::uint32_t;
  static constexpr Label kUnreached = 0;
  static constexpr Label kCommon = 1;

  struct Holder {
    std::size_t strand;
    std::size_t place;
  };

  void trace(Record* process, Label holder);
  void reach_field(Word cell, pkg::Side side, Label holder);
  void reach_process(Record* process, Label holder);
  bool relabel(Label& label, Label holder, std::uint64_t amount);
  std::uint64_t push_roots_of(Record* process);

  const Core& core_;
  Store store_;
  LazyArray<Label> fields_;
  LazyArray<Label> processes_;
  std::vector<Holder> holders_{kCommon + 1};
  std::vector<Word> to_reach_;
  Amounts alone_;
  Amounts reached_first_;
};

}  // namespace limp::native
