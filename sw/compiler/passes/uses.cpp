#include "sw/compiler/passes/uses.h"

#include <algorithm>

namespace limp::compiler {

void Uses::count(const Function& function) {
  declare(function.parameters);
  count(*function.body);
}

void Uses::declare(const Variables& variables) {
  for (const Variable each : variables) {
    if (static_cast<std::size_t>(each) >= uses_.size()) uses_.resize(2 * each + 1);
    uses_[each] = {};
  }
}

void Uses::count(const Node& node) {
  if (node.kind == Kind::kVariable) {
    Use& use = uses_[node.number];
    const auto is_in_earlier_arm = [&](const Choice& choice) {
      return choice.first <= use.latest && use.latest < choice.current;
    };
    use.repeats |=
        use.places++ > 0 && std::none_of(choices_.rbegin(), choices_.rend(), is_in_earlier_arm);
    use.latest = time_++;
  }
  declare(node.binds);
  for (std::size_t at = 0; at < node.parts.size(); ++at) {
    if (is_arm(node, at)) {
      if (at == 1) choices_.push_back({time_});
      choices_.back().current = time_;
    }
    count(*node.parts[at]);
  }
  if (is_arm(node, 1)) choices_.pop_back();
}

}  // namespace limp::compiler
