#include "testbench/system/differential/generator.h"

#include <vector>

#include "testbench/system/differential/expander.h"

namespace limp::test {
namespace {

class Generator : Expander {
 public:
  explicit Generator(std::uint32_t seed) : Expander(seed, looping_grammar()) {}

  std::string program() {
    std::string text;
    for (unsigned left = 3 + below(4); left > 0; --left) {
      text += (below(2) == 0 ? assignment() : printed()) + "\n";
    }
    return with_prelude(text + printed() + "\n");
  }

 private:
  std::string printed() { return expand(one_of(grammar().printed), kNumber, {globals_}); }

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

  std::vector<std::string> globals_;
};

}  // namespace

std::string generate_program(std::uint32_t seed) { return Generator(seed).program(); }

}  // namespace limp::test
