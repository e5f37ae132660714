// How often each variable is used, which says whether its value can move to where it is used.
#pragma once

#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

class Uses {
 public:
  struct Use {
    int places = 0;
    bool repeats = false;  // one evaluation may meet two of them
    int latest = 0;        // the time of the last one counted
  };

  // Counts afresh for each variable that the function binds.
  void count(const Function& function);
  [[nodiscard]] const Use& of(Variable variable) const { return uses_[variable]; }

 private:
  // The times at which a choice's first arm, and the arm that is being counted, began.
  struct Choice {
    int first = 0;
    int current = 0;
  };

  void declare(const Variables& variables);
  void count(const Node& node);

  std::vector<Use> uses_;
  std::vector<Choice> choices_;
  int time_ = 0;
};

}  // namespace limp::compiler
