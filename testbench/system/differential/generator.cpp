#include "testbench/system/differential/generator.h"

#include <random>
#include <vector>

#include "testbench/system/differential/grammar.h"

namespace limp::test {
namespace {

constexpr int kDepth = 3;
constexpr unsigned kLargestCount = 12;
constexpr unsigned kFormalsOfAType = 3;

// A name's first letter is its type.
struct Context {
  std::vector<std::string> names;
  int depth = kDepth;
  bool may_loop = true;
};

class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  std::string program() {
    std::string text;
    for (unsigned left = 3 + below(4); left > 0; --left) {
      text += (below(2) == 0 ? assignment() : printed()) + "\n";
    }
    text += printed() + "\n";
    for (const Definition& definition : prelude()) {
      if (text.find(definition.name + ":") == std::string::npos) continue;
      text.insert(0, definition.name + " = " + definition.expression + "\n");
    }
    return text;
  }

 private:
  unsigned below(std::size_t bound) { return random_() % bound; }
  const std::string& one_of(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  std::string formal(char type) { return type + std::to_string(below(kFormalsOfAType)); }

  std::string printed() { return expand(one_of(printed_forms()), kNumber, {globals_}); }

  // A global uses only those that were first assigned before it, so there is no recursion. A number
  // is computed as it is assigned, so one can safely take the place of a formal.
  std::string assignment() {
    if (below(8) == 0) return one_of({"xor = sub", "neg = inc", "lt? = ge?", "rem = add"});
    if (below(6) == 0) {
      const std::string name = formal(kNumber);
      return name + " = " + expression(kNumber, {globals_});
    }
    const std::size_t index = below(globals_.size() + 1);
    if (index == globals_.size()) {
      globals_.push_back(one_of({"n", "l", "s", "f"}) + "-global" + std::to_string(index));
    }
    Context context{globals_};
    context.names.resize(index);
    return globals_[index] + " = " + expression(globals_[index].front(), context);
  }

  std::string leaf(char type, const Context& context) {
    std::vector<std::string> names;
    for (const std::string& name : context.names) {
      if (name.front() == type) names.push_back(name);
    }
    if (!names.empty() && below(4) != 0) return one_of(names);
    return expand(one_of(productions_of(type).leaves), type, context);
  }

  std::string expression(char type, Context context) {
    if (type == kFunction) context.may_loop = false;
    if (--context.depth < 0 || below(8) == 0) return leaf(type, context);
    const Productions& productions = productions_of(type);
    if (context.may_loop && !productions.loops.empty() && below(3) == 0) {
      context.may_loop = false;
      return expand(one_of(productions.loops), type, context);
    }
    return expand(one_of(below(3) == 0 ? productions_of_any_type() : productions.plain), type,
                  context);
  }

  std::string expand(const std::string& production, char type, const Context& outer) {
    Context inner = outer;
    const Context* context = &outer;
    std::string text;
    for (auto symbol = production.begin(); symbol != production.end(); ++symbol) {
      switch (*symbol) {
        case '$':
          ++symbol;
          text += expression(*symbol == kSameType ? type : *symbol, *context);
          break;
        case '#':
          text += inner.names.emplace_back(formal(*++symbol));
          break;
        case '@':
          text += std::to_string(1 + below(kLargestCount));
          break;
        case '`':
          context = &inner;
          break;
        case '~':
          context = &outer;
          break;
        default:
          text += *symbol;
      }
    }
    return text;
  }

  std::mt19937 random_;
  std::vector<std::string> globals_;
};

}  // namespace

std::string generate_program(std::uint32_t seed) { return Generator(seed).program(); }

}  // namespace limp::test
