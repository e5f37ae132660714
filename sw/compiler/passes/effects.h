// What may have an effect: input, output, or the use of a mutable cell or a task.
//
// An effect can hide in a suspension, so evaluating a variable or a field may have one too. This
// follows such suspensions through variables and parameters, and treats all fields as one.
#pragma once

#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

class Effects {
 public:
  explicit Effects(const Module& module);

  // By evaluating the node itself, once its strict parts have been.
  [[nodiscard]] bool of_step(const Node& node) const;
  [[nodiscard]] bool of_variable(Variable variable) const {
    return static_cast<std::size_t>(variable) < variables_.size() && variables_[variable] != 0;
  }
  // By evaluating the whole term.
  bool of(const Term& term);

 private:
  void raise(char& flag, bool condition);
  void note_value(const Node& node);

  const Module& module_;
  std::vector<char> variables_;
  std::vector<char> functions_;
  char fields_ = 0;
  char unknown_calls_ = 0;
  bool has_changed_ = false;
};

}  // namespace limp::compiler
