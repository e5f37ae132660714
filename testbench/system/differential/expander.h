// Draws expressions from a grammar.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "testbench/system/differential/grammar.h"

namespace limp::test {

struct Call {
  char type;
  std::string production;
};

// What an expression may use. A name's first letter is its type.
struct Context {
  std::vector<std::string> names;
  std::vector<Call> calls{};
  int depth = 3;
  bool may_loop = true;
};

class Expander {
 public:
  Expander(std::uint32_t seed, Grammar grammar) : grammar_(std::move(grammar)), random_(seed) {}
  virtual ~Expander() = default;

 protected:
  unsigned below(std::size_t bound) { return random_() % bound; }
  const std::string& one_of(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  const Grammar& grammar() const { return grammar_; }
  std::string formal(char type);
  virtual std::string expression(char type, Context context);
  std::string expand(const std::string& production, char type, const Context& outer);

  // The program, after the definitions of the grammar's prelude that it calls.
  std::string with_prelude(std::string program) const;

 private:
  std::string leaf(char type, const Context& context);

  Grammar grammar_;
  std::mt19937 random_;
};

}  // namespace limp::test
