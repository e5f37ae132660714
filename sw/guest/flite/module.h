// The whole program: its functions and the prelude's, with every name checked and every constructor
// counted.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "sw/guest/flite/constructors.h"
#include "sw/guest/flite/syntax.h"

namespace limp::guest::flite {

// The equations of one name.
struct Function {
  std::vector<const Clause*> clauses;
  bool in_prelude = false;
  bool is_mentioned = false;
  bool may_fail = false;  // known only in the prelude, whose failures are blamed on the caller

  [[nodiscard]] const std::string& name() const { return clauses.front()->name; }
  [[nodiscard]] std::size_t arity() const { return clauses.front()->patterns.size(); }
};

// In order of appearance. Throws SourceError if one name's equations do not agree.
std::vector<Function> functions_of(const std::vector<Clause>& equations);

class Module {
 public:
  // The arguments must outlive it. Throws SourceError.
  Module(const Unit& program, const Unit& prelude, const std::vector<Expr>& expressions);

  // The program's names hide the prelude's, except from the prelude. Null if there is none.
  [[nodiscard]] const Function* find(const std::string& name, bool from_prelude) const;
  [[nodiscard]] const Constructors& constructors() const { return constructors_; }

 private:
  using Table = std::unordered_map<std::string, Function*>;

  void enter(const Unit& unit, Table& table);
  [[nodiscard]] Function* look_up(const std::string& name, bool from_prelude) const;
  void survey(const std::vector<const Clause*>& clauses, Function* owner);
  void survey(const Expr& expression, Function* owner);
  void survey_let(const Expr& binding, Function* owner);
  void survey_name(const Expr& variable, Function* owner);

  std::deque<Function> functions_;
  Table own_;
  Table prelude_;
  Constructors constructors_;
  std::unordered_map<std::string, int> locals_;  // how many bindings of each name are open
};

// The clauses of a case or a lambda.
std::vector<const Clause*> clauses_of(const Expr& expression);

}  // namespace limp::guest::flite
