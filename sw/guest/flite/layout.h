// The tokens as the parser sees them. A block's items stand between braces and semicolons, or else
// each starts a line in the column of the first, as in Haskell.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sw/guest/flite/lexer.h"

namespace limp::guest::flite {

class Layout {
 public:
  explicit Layout(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

  // A token that is too far left to go on with the present item looks like a kEnd.
  [[nodiscard]] const Token& peek() const { return is_outside() ? tokens_.back() : tokens_[next_]; }
  // These two ignore that.
  [[nodiscard]] const Token& ahead(std::size_t count = 0) const;
  const Token& take();

  bool accept(std::string_view reserved);
  // A word that can only go on with what is open, such as `then`, may stand in any column.
  void expect(std::string_view reserved);
  void close(const Token& opener, std::string_view closer);
  // Throws SourceError, which names Haskell if the next token belongs to it.
  [[noreturn]] void expected(const std::string& what) const;

  // Calls `read_item` for each item of a block.
  void block(const std::function<void()>& read_item);

 private:
  [[nodiscard]] bool is_outside() const;
  void braced_block(const std::function<void()>& read_item);
  void indented_block(const std::function<void()>& read_item);

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t item_start_ = 0;
  std::vector<std::size_t> indents_{0};  // of the open blocks; 0 between braces
};

}  // namespace limp::guest::flite
