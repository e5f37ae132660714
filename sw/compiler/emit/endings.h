// Finds the suspensions through which a loop goes round:
//
//   Both(!a b) = (if a b [])      Every(!a) = (if (nil? a) T (Both (head a) (Every (tail a))))
//
// Both ends by waiting for b, so each turn's process would wait for the next. The suspension of
// (Every (tail a)) therefore *defers*: where its code, or a function that it jumps to, ends in a
// value that is still suspended, it converges on the deferred citation. The process that entered
// the loop does not defer, and follows the citations one by one. So whoever shares its result holds
// no chain of them.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

class Endings {
 public:
  explicit Endings(const Module& module);

  [[nodiscard]] bool defers(const Term& suspended) const {
    return deferring_.count(suspended.get()) != 0;
  }
  // Whether the function needs a second version, for code that defers to jump to.
  [[nodiscard]] bool may_defer(int function) const { return may_defer_[function]; }
  [[nodiscard]] bool defers_unknown_calls() const { return may_defer_[unknown_]; }

 private:
  // How much of a value may be the result of the function that has it.
  enum Reach { kNothing, kItself, kAnyPart };

  void find_cycles();
  void note_result(const Term& term, Reach reach);
  void note_lazy(const Term& term, Reach reach);
  [[nodiscard]] Reach reach_of(Variable variable) const;
  template <typename Visit>
  void for_each_ending(const Term& term, const Visit& visit) const;
  [[nodiscard]] int callee_of(const Node& ending) const;
  void find_second_versions();

  const Module& module_;
  std::vector<int> order_;
  int unknown_;                // stands for any closure, among the functions
  std::vector<int> closures_;  // their functions
  std::vector<int> cycles_;    // by function; equal for those that lead to each other
  std::unordered_map<Variable, Reach> reaches_;
  std::unordered_set<const Node*> deferring_;
  Terms deferred_terms_;
  std::vector<bool> may_defer_;
  int current_ = kNone;
  bool has_changed_ = false;
};

}  // namespace limp::compiler
