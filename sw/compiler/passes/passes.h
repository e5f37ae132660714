// The passes from core to core, in the order in which they run. Each file opens with an example.
#pragma once

#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

void lift_functions(Module& module);
void simplify(Module& module);
void drop_unused_arguments(Module& module);
void sink_bindings(Module& module);
void evaluate_first_needs(Module& module);
void evaluate_sure_needs(Module& module);
void add_forks(Module& module);
void pass_parts(Module& module);
void split_selectors(Module& module);
void narrow_to_halves(Module& module);
void outline_connectives(Module& module);
// By static, the last command that may lead to its name. Gives the statics by their addresses.
std::vector<int> place_statics(Module& module, const std::vector<int>& last_reaches);

inline void optimize(Module& module) {
  lift_functions(module);
  simplify(module);
  drop_unused_arguments(module);
  sink_bindings(module);
  evaluate_first_needs(module);
  evaluate_sure_needs(module);
  add_forks(module);
  pass_parts(module);
  split_selectors(module);
  narrow_to_halves(module);
  outline_connectives(module);
}

// The variable that a term evaluates before it does anything else but build, or kNone.
struct FirstNeed {
  Variable variable = kNone;
  bool passes_on_erron = true;
};
FirstNeed first_need(const Module& module, const Term& term);

// Replaces the body of each function that is in use, callees first.
template <typename Change>
void change_bodies(Module& module, Change change) {
  for (const int index : CallGraph(module).order) {
    Function& function = module.functions[index];
    function.body = change(function);
  }
}

}  // namespace limp::compiler
