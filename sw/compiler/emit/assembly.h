// From core to the back end's IR.
//
// A function is emitted for the types that its callers have been seen to pass, and again if
// another passes more. So a parameter that is always a numeral is never tested.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "sw/compiler/core/core.h"
#include "sw/compiler/emit/endings.h"
#include "sw/compiler/emit/flow.h"

namespace limp::compiler {

// A function with more parameters gets the last of them in cells.
constexpr std::size_t kMostArguments = 6;

class Assembly {
 public:
  Assembly(const Module& module, const Image& firmware);

  // Entry i is exported under the numeral of i. Each position's line is a place of the module.
  microcode::Program program();

  [[nodiscard]] const Module& module() const { return module_; }
  [[nodiscard]] const Endings& endings() const { return endings_; }
  [[nodiscard]] bool has_ferns() const { return has_ferns_; }

  // These give functions of the IR. The types are of the parameters that the function uses.
  int callee(int function, const std::vector<Types>& types, bool defers);
  int entry_of_closure(int function);
  int firmware(const std::string& name, std::size_t arguments);
  [[nodiscard]] int indirect_call() const { return indirect_call_; }
  int add(microcode::Function function);

 private:
  const Module& module_;
  const Image& firmware_;
  bool has_ferns_;
  Endings endings_;
  // The module's come first, and then their versions that defer.
  std::deque<microcode::Function> functions_;
  int indirect_call_;
  std::map<int, std::vector<Types>> types_;
  std::deque<int> stale_;
  std::vector<bool> is_stale_;
  std::map<int, int> closure_entries_;
  std::vector<int> new_closures_;
  std::map<std::string, int> imports_;
};

}  // namespace limp::compiler
