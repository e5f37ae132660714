// Copies of higher-order functions, each for one choice of the functions that it is given.
//
//   (map (closure Plus n) xs)      map(f l) = (... (apply f ...) (map f ...))
//
//   (map.2 n xs)                   map.2(n l) = (let f (closure Plus n) (... (apply f ...) (map f
//   ...)))
//
// Simplifying the copy then inlines the function, and makes the inner call one of the copy too.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

class Specializer {
 public:
  // Gives the construction that a variable is bound to, and any other term as it is.
  using Knowledge = std::function<Term(const Term&)>;

  // The copies together are at most about `budget` nodes.
  Specializer(Module& module, int budget) : module_(module), budget_(budget) {}

  // Finds which parameters of these functions are applied.
  void survey(const std::vector<int>& functions);
  // A call that does the same. It may add a function to the module.
  Term call(int function, const Terms& arguments, int place, const Knowledge& known);

 private:
  using Parameter = std::pair<int, std::size_t>;

  // A function and, for each of its arguments in turn: 0; or a primitive's number, after -1; or
  // a closure's function after -2, with the same for what it captures.
  using Shape = std::vector<int>;
  using Cursor = Shape::const_iterator;

  void describe(int function, const Terms& arguments, int depth, const Knowledge& known,
                Shape& shape, Terms& leaves) const;
  Term rebuild(Cursor& at, Function& copy);

  Module& module_;
  int budget_;
  std::set<Parameter> applied_;
  std::map<Shape, int> copies_;
};

}  // namespace limp::compiler
