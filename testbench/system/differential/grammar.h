// The typed grammar that programs are drawn from. Every production terminates if its parts do: a
// list is finite, a stream always has a next cell, and any of them may be an erron instead.
//
// In a production, $x is an expression of type x and @ is a small count. #x is a formal of type x,
// which the expressions between the next ` and ~ can use.
// A fern's order must not show: it holds equal values, or errons and one value, or goes to Mix.
// No loser may force anything that an assignment could change, since how far it gets is open.
// Spin diverges, so it stands only where it must lose a race or is never needed.
// Names that are written out here are never generated, so nothing can capture or assign them.
#pragma once

#include <string>
#include <vector>

namespace limp::test {

constexpr char kNumber = 'n';
constexpr char kTest = 't';
constexpr char kList = 'l';      // of numbers
constexpr char kStream = 's';    // of numbers
constexpr char kFunction = 'f';  // from a number to a number
constexpr char kSameType = '_';  // in a production that suits every type

struct Productions {
  std::vector<std::string> leaves;
  std::vector<std::string> plain;
  // These run their parts many times, so they are not nested in one another or in a function.
  std::vector<std::string> loops;
};

const Productions& productions_of(char type);
const std::vector<std::string>& productions_of_any_type();

// Expressions for commands that print.
const std::vector<std::string>& printed_forms();

struct Definition {
  std::string name;
  std::string expression;
};

// What the productions call. A definition uses none that comes before it.
const std::vector<Definition>& prelude();

}  // namespace limp::test
