#include "testbench/system/differential/shrink.h"

#include <string_view>
#include <vector>

namespace limp::test {
namespace {

bool is_among(char character, std::string_view characters) {
  return characters.find(character) != std::string_view::npos;
}

bool starts_expression(const std::string& text, std::size_t at) {
  return (at == 0 || is_among(text[at - 1], " \n:[<{(")) && !is_among(text[at], " \n]>})=!*");
}

// The text from `start` to the end of the expression there, or of the command if it starts a line.
std::string expression_at(const std::string& text, std::size_t start) {
  const bool is_command = start == 0 || text[start - 1] == '\n';
  std::size_t end = start;
  for (int depth = 0; end < text.size() && text[end] != '\n'; ++end) {
    if (is_among(text[end], "[<{(")) ++depth;
    if (is_among(text[end], "]>})") && --depth < 0) break;
    if (text[end] == ' ' && depth == 0 && !is_command && text[end - 1] != '.') break;
  }
  return text.substr(start, end - start);
}

// Nothing, an atom, or a part of it that is at most two brackets down.
std::vector<std::string> simpler_than(const std::string& expression) {
  std::vector<std::string> simpler = {""};
  if (expression.size() > 2) simpler.insert(simpler.end(), {"1", "[]"});
  int depth = 0;
  for (std::size_t at = 1; at < expression.size(); ++at) {
    if (is_among(expression[at - 1], "[<{(")) ++depth;
    if (is_among(expression[at - 1], "]>})")) --depth;
    if (depth <= 2 && starts_expression(expression, at)) {
      simpler.push_back(expression_at(expression, at));
    }
  }
  return simpler;
}

}  // namespace

std::string shrink(std::string program,
                   const std::function<bool(const std::string&)>& still_fails) {
  // Says whether it made the program shorter.
  const auto simplify = [&](std::size_t at) {
    const std::string expression = expression_at(program, at);
    for (const std::string& simpler : simpler_than(expression)) {
      const std::size_t end = at + expression.size();
      const bool takes_blank = simpler.empty() && is_among(program[end], " \n");
      std::string candidate = program;
      candidate.replace(at, expression.size() + (takes_blank ? 1 : 0), simpler);
      if (candidate.size() < program.size() && still_fails(candidate)) {
        program = candidate;
        return true;
      }
    }
    return false;
  };
  for (std::size_t before = 0; before != program.size();) {
    before = program.size();
    // From the end, so that a definition's uses have gone before its own turn.
    for (std::size_t at = program.size(); at-- > 0;) {
      if (at == 0 || program[at - 1] == '\n') simplify(at);
    }
    for (std::size_t at = 0; at < program.size();) {
      if (!starts_expression(program, at) || !simplify(at)) ++at;
    }
  }
  return program;
}

}  // namespace limp::test
