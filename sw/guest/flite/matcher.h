// Turns clauses into selections, after Wadler's "Efficient compilation of pattern-matching".
//
//   depth Leaf = 0                      \_t. %case:[_t 1
//   depth (Node l r) = 1 + depth l             0
//                                              add:[1 %_depth:head:head:_t]
//                                              %error:"...no equation of 'depth' matches"]
//
// Clauses that test the same value make one selection, and those after them are what it falls back
// on. A variable is a path into the value that was matched, so a match builds nothing.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sw/guest/flite/constructors.h"
#include "sw/guest/flite/locals.h"

namespace limp::guest::flite {

// One of `ways`, by the subject's value if that is a number and by its tag otherwise.
std::string selection(const std::string& subject, bool by_tag,
                      const std::map<int, std::string>& ways, const std::string& otherwise);

class Matcher {
 public:
  using Bindings = std::vector<std::pair<std::string, Place>>;
  using Body = std::function<std::string(const Expr& body, const Bindings& bindings)>;
  // Makes a Daisy function global, and gives its name.
  using Define = std::function<std::string(const std::string& function)>;

  Matcher(const Constructors& constructors, Locals& locals, int& depth, Body body, Define define)
      : constructors_(constructors),
        locals_(locals),
        depth_(depth),
        body_(std::move(body)),
        define_(std::move(define)) {}

  std::string match(const std::vector<Place>& subjects, const std::vector<const Clause*>& clauses,
                    const std::string& failure);

 private:
  struct Row {
    std::vector<const Expr*> patterns;  // one for each subject
    const Expr* body;
  };
  // Rows that all test one column; or a single row that tests nothing.
  struct Block {
    std::optional<std::size_t> column;
    std::vector<Row> rows;
  };
  // The code for when a block fails. A mark stands for it until its uses have been counted.
  struct Fallback {
    std::string code;
    std::set<std::size_t> formals;  // that it uses
    std::string call{};             // once it is a function of its own
  };

  static std::vector<Block> blocks_of(std::vector<Row> rows);
  std::string match_rows(const std::vector<Place>& subjects, std::vector<Row> rows,
                         std::size_t fallback);
  std::string match_block(const std::vector<Place>& subjects, const Block& block,
                          std::size_t fallback);
  std::string match_fields(std::vector<Place> subjects, std::size_t column, std::vector<Row> rows,
                           std::size_t fallback);
  [[nodiscard]] std::string untagged_tests(const std::string& subject,
                                           const std::map<std::string, std::string>& ways,
                                           const std::string& otherwise) const;

  std::string mark_for(std::size_t fallback);
  std::string without_mark(const std::string& code, std::size_t fallback);
  const std::string& call_of(std::size_t fallback);

  const Constructors& constructors_;
  Locals& locals_;
  int& depth_;
  Body body_;
  Define define_;
  std::vector<Fallback> fallbacks_;
};

}  // namespace limp::guest::flite
