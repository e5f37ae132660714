// Terms for the values that are known before the program runs, and for its globals.
#pragma once

#include <string>
#include <unordered_map>

#include "sw/compiler/core/core.h"
#include "sw/compiler/source/syntax.h"

namespace limp::compiler {

class Constants {
 public:
  // A small quoted list is cheaper to build again than to fetch, if nothing can tell the copies.
  Constants(Module& module, bool may_copy) : module_(module), may_copy_(may_copy) {}

  // Null unless it is a number, nil, a string, a quotation or a long list of numbers.
  Term of(const Syntax& syntax);

  Term primitive(int which);
  Term unbound(const std::string& name) { return find({Static::kErron, name}); }
  Term library_function(const std::string& name) { return find({Static::kFunction, name}); }
  Term global(const std::string& name, int command, bool is_function) {
    return find({is_function ? Static::kFunction : Static::kGlobal, name, command});
  }

 private:
  Term find(const Static& wanted);
  Term quoted(const Syntax& datum);

  Module& module_;
  bool may_copy_;
  std::unordered_map<std::string, int> known_;
};

}  // namespace limp::compiler
