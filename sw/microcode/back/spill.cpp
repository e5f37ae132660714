// A PMU has no stack, so two values give up a register by going into one cell, a *pack*. A pack is
// a value like any other, and may go into another. Fetching a value leaves its pack as it is, so it
// can give up its register again for nothing, and a pack goes once nothing needs what it holds.
#include "sw/microcode/back/spill.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sw/microcode/back/interference.h"
#include "sw/microcode/back/simplify.h"

namespace limp::microcode {
namespace {

// A variable of the old function, or a pack, which is numbered after those.
using Value = int;
using Values = std::set<Value>;

struct State {
  std::map<Value, int> registers;                    // the new variable that holds it
  std::map<Value, std::pair<Value, pkg::Op>> homes;  // its pack, and the peek that finds it there
};

class Spiller {
 public:
  Spiller(const Function& old, int tag) : old_(old), tag_(tag), order_(reverse_postorder(old)) {
    result_ = {old.origin, {}, 0, old.exported};
    survey();
  }

  Function run() {
    starts_[0].block = add_block();
    for (const int parameter : old_.blocks[0].parameters) {
      result_.blocks[0].parameters.push_back(starts_[0].state.registers[parameter] =
                                                 result_.variables++);
    }
    for (const int block : order_) rewrite(block);
    return std::move(result_);
  }

 private:
  struct Start {
    int block = kAbsent;
    State state;
  };

  // Liveness, and the times of each variable's uses.

  void survey() {
    live_in_.resize(old_.blocks.size());
    ways_in_.resize(old_.blocks.size());
    uses_.resize(old_.variables);
    for (auto block = order_.rbegin(); block != order_.rend(); ++block) {
      live_in_[*block] = live_before_each(old_.blocks[*block]).front();
      for (const Edge& edge : old_.blocks[*block].exit.edges) ++ways_in_[edge.block];
    }
    const auto note = [&](const Operand& operand) {
      if (operand.is_variable()) uses_[operand.number].push_back(time_);
    };
    for (const int index : order_) {
      const Block& block = old_.blocks[index];
      for (const Instruction& instruction : block.instructions) {
        for_each_input(instruction, note);
        ++time_;
      }
      for_each_exit_input(block.exit, note);
      for (const Edge& edge : block.exit.edges)
        std::for_each(edge.arguments.begin(), edge.arguments.end(), note);
      ++time_;
    }
    time_ = 0;
  }

  static void add_to(Values& values, const Operand& operand) {
    if (operand.is_variable()) values.insert(operand.number);
  }

  [[nodiscard]] Values live_along(const Edge& edge) const {
    Values live = live_in_[edge.block];
    for (const int parameter : old_.blocks[edge.block].parameters) live.erase(parameter);
    for (const Operand& argument : edge.arguments) add_to(live, argument);
    return live;
  }

  // For each instruction, and then the exit.
  [[nodiscard]] std::vector<Values> live_before_each(const Block& block) const {
    std::vector<Values> all(block.instructions.size() + 1);
    for (const Edge& edge : block.exit.edges) all.back().merge(live_along(edge));
    for_each_exit_input(block.exit, [&](const Operand& it) { add_to(all.back(), it); });
    for (std::size_t at = block.instructions.size(); at-- > 0;) {
      all[at] = all[at + 1];
      all[at].erase(block.instructions[at].dest);
      for_each_input(block.instructions[at], [&](const Operand& it) { add_to(all[at], it); });
    }
    return all;
  }

  [[nodiscard]] int next_use(Value value) const {
    if (value >= old_.variables) return time_;
    const auto found = std::lower_bound(uses_[value].begin(), uses_[value].end(), time_);
    return found == uses_[value].end() ? time_ : *found;
  }

  // Registers.

  // The value itself or the nearest pack round it that has a register, or kAbsent.
  [[nodiscard]] Value holder_of(Value value) const {
    while (state_.registers.count(value) == 0) {
      const auto home = state_.homes.find(value);
      if (home == state_.homes.end()) return kAbsent;
      value = home->second.first;
    }
    return value;
  }

  // Frees the registers that nothing needs. Gives the time at which each other is next needed.
  std::map<Value, int> tidy() {
    std::map<Value, int> needed;
    for (const Value value : live_) {
      const auto [found, is_new] = needed.try_emplace(holder_of(value), next_use(value));
      found->second = std::min(found->second, next_use(value));
    }
    for (auto at = state_.registers.begin(); at != state_.registers.end();) {
      at = needed.count(at->first) != 0 ? std::next(at) : state_.registers.erase(at);
    }
    return needed;
  }

  int emit(const Operation& operation) {
    result_.blocks[block_].instructions.push_back({result_.variables, operation, {}, origin_});
    return result_.variables++;
  }

  [[nodiscard]] Operand operand_of(Value value) const {
    return Operand::variable(state_.registers.at(value));
  }

  // Leaves at most `most` registers in use, and takes none from `pinned`.
  void shrink_to(std::size_t most, const Values& pinned) {
    for (;;) {
      std::vector<std::pair<int, Value>> victims;
      for (const auto& [value, time] : tidy()) {
        if (value != kAbsent && pinned.count(value) == 0) victims.emplace_back(time, value);
      }
      if (state_.registers.size() <= most) return;
      std::sort(victims.rbegin(), victims.rend());
      const auto has_copy = [&](const std::pair<int, Value>& victim) {
        const auto home = state_.homes.find(victim.second);
        return home != state_.homes.end() && holder_of(home->second.first) != kAbsent;
      };
      if (const auto copied = std::find_if(victims.begin(), victims.end(), has_copy);
          copied != victims.end()) {
        state_.registers.erase(copied->second);
        continue;
      }
      const Value far = victims.at(0).second;
      const Value near = victims.at(1).second;
      const Value pack = old_.variables + static_cast<int>(packs_.size());
      packs_.emplace_back(near, far);
      state_.registers[pack] = emit({pkg::kOpCons, operand_of(near), operand_of(far), {}, tag_});
      state_.homes[near] = {pack, pkg::kOpPeekHead};
      state_.homes[far] = {pack, pkg::kOpPeekTail};
      state_.registers.erase(near);
      state_.registers.erase(far);
    }
  }

  void fetch(const Values& wanted) {
    for (const Value value : wanted) {
      if (state_.registers.count(value) != 0) continue;
      shrink_to(pkg::kRegisters - 1, wanted);
      std::vector<pkg::Op> path;
      Value holder = value;
      for (; state_.registers.count(holder) == 0; holder = state_.homes.at(holder).first) {
        path.push_back(state_.homes.at(holder).second);
      }
      int variable = state_.registers[holder];
      for (; !path.empty(); path.pop_back())
        variable = emit({path.back(), Operand::variable(variable)});
      state_.registers[value] = variable;
    }
  }

  // A pack keeps its dead values from the collector, so it goes as soon as the live ones fit.
  void unpack_if_all_fit() {
    if (live_.size() < pkg::kRegisters - 1) fetch(live_);
  }

  // Whether the value, or one that the pack holds at any depth, passes the test.
  template <typename Test>
  [[nodiscard]] bool holds(Value value, const Test& test) const {
    if (value < old_.variables) return test(value);
    const auto [near, far] = packs_[value - old_.variables];
    return holds(near, test) || holds(far, test);
  }

  // Gives a register to each half of the pack that is needed, so that the pack is not.
  void open(Value pack, const Values& pinned) {
    const auto [near, far] = packs_[pack - old_.variables];
    for (const Value half : {near, far}) {
      const auto home = state_.homes.find(half);
      if (home == state_.homes.end() || home->second.first != pack) continue;
      const pkg::Op peek = home->second.second;
      const bool is_needed = holds(half, [&](Value value) { return live_.count(value) != 0; });
      if (is_needed && state_.registers.count(half) == 0) {
        shrink_to(pkg::kRegisters - 1, pinned);
        if (state_.registers.count(pack) == 0) return;
        state_.registers[half] = emit({peek, operand_of(pack)});
      }
      state_.homes.erase(half);
    }
  }

  // A call may take any time, so its frame keeps no pack with a value that is dead once it returns.
  // Room for that is short only beside the longest lists of arguments.
  void open_stale_packs(const Instruction& call, const Values& after) {
    // Two registers must be left to pack, or none could be freed.
    constexpr std::size_t kMostPinned = pkg::kRegisters - 2;
    const auto is_dead = [&](Value value) { return after.count(value) == 0; };
    Values inputs;
    for_each_input(call, [&](const Operand& operand) { add_to(inputs, operand); });
    fetch(inputs);
    for (std::size_t tries = 2 * live_.size(); tries > 0 && inputs.size() < kMostPinned; --tries) {
      tidy();
      Values pinned = inputs;
      Value stale = kAbsent;
      for (const auto& [value, variable] : state_.registers) {
        if (value < old_.variables || pinned.size() == kMostPinned || !holds(value, is_dead))
          continue;
        pinned.insert(stale = value);
      }
      if (stale == kAbsent) return;
      open(stale, pinned);
    }
  }

  void rename(Operand& operand) const {
    if (operand.is_variable()) operand = operand_of(operand.number);
  }

  void add(Instruction instruction, Values after) {
    origin_ = instruction.origin;
    Values inputs;
    for_each_input(instruction, [&](const Operand& operand) { add_to(inputs, operand); });
    fetch(inputs);
    const Value dest = instruction.dest;
    after.erase(dest);
    const bool frees_one = std::any_of(inputs.begin(), inputs.end(), [&](Value input) {
      return after.count(input) == 0 && input < old_.variables;
    });
    shrink_to(pkg::kRegisters - (dest == kAbsent || frees_one ? 0 : 1), inputs);
    for_each_input(instruction, [this](Operand& operand) { rename(operand); });
    if (dest != kAbsent) {
      instruction.dest = state_.registers[dest] = result_.variables++;
      state_.homes.erase(dest);
    }
    result_.blocks[block_].instructions.push_back(std::move(instruction));
  }

  // Blocks.

  int add_block() {
    result_.blocks.emplace_back();
    return static_cast<int>(result_.blocks.size()) - 1;
  }

  void rewrite(int index) {
    const Block& block = old_.blocks[index];
    block_ = starts_[index].block;
    state_ = std::move(starts_[index].state);
    const std::vector<Values> live = live_before_each(block);
    for (std::size_t at = 0; at < block.instructions.size(); ++at, ++time_) {
      live_ = live[at];
      origin_ = block.instructions[at].origin;
      if (block.instructions[at].is_call()) {
        unpack_if_all_fit();
        open_stale_packs(block.instructions[at], live[at + 1]);
      }
      add(block.instructions[at], live[at + 1]);
    }
    live_ = live.back();
    Exit exit = block.exit;
    origin_ = exit.origin;
    Values inputs;
    for_each_exit_input(exit, [&](const Operand& operand) { add_to(inputs, operand); });
    fetch(inputs);
    for_each_exit_input(exit, [this](Operand& operand) { rename(operand); });
    const int from = block_;
    const State state = state_;
    for (Edge& edge : exit.edges) {
      state_ = state;
      const int way = block_ = add_block();
      follow(edge);
      edge = {way, {}, edge.probability};
    }
    result_.blocks[from].exit = std::move(exit);
    ++time_;
  }

  // Makes a pack of another way again, from the values that this one has.
  void repack(Value pack) {
    if (pack < old_.variables || holder_of(pack) != kAbsent) return;
    Instruction cons = {pack, {pkg::kOpCons, {}, {}, {}, tag_}, {}, origin_};
    const auto part = [&](Value value) {
      repack(value);
      if (holder_of(value) == kAbsent || (value < old_.variables && live_.count(value) == 0)) {
        return Operand::constant(0, pkg::kTagNil);
      }
      live_.insert(value);
      return Operand::variable(value);
    };
    const auto [near, far] = packs_[pack - old_.variables];
    cons.operation.a = part(near);
    cons.operation.b = part(far);
    add(cons, live_);
    live_.insert(pack);
  }

  void follow(const Edge& edge) {
    live_ = live_along(edge);
    const std::vector<int>& parameters = old_.blocks[edge.block].parameters;
    for (std::size_t at = 0; at < parameters.size(); ++at) {
      add({parameters[at], {pkg::kOpCopy, edge.arguments[at]}, {}, origin_}, live_);
      live_.insert(parameters[at]);
    }
    live_ = live_in_[edge.block];
    Start& start = starts_[edge.block];
    if (ways_in_[edge.block] == 1) {
      start = {block_, state_};
      return;
    }
    if (start.block == kAbsent) {
      shrink_to(pkg::kRegisters - 1, {});
      start = {add_block(), state_};
      for (auto& [value, variable] : start.state.registers) {
        result_.blocks[start.block].parameters.push_back(variable = result_.variables++);
      }
    }
    Values wanted;
    for (const auto& [value, variable] : start.state.registers) {
      wanted.insert(value);
      if (holder_of(value) != kAbsent) live_.insert(value);
    }
    for (const Value value : wanted) repack(value);
    live_ = wanted;
    fetch(wanted);
    Exit& exit = result_.blocks[block_].exit;
    exit = {Exit::kJump, {}, {{start.block}}, {}, {}, origin_};
    for (const Value value : wanted) exit.edges[0].arguments.push_back(operand_of(value));
  }

  const Function& old_;
  int tag_;
  std::vector<int> order_;
  std::vector<Values> live_in_;  // with the block's parameters
  std::vector<int> ways_in_;
  std::vector<std::vector<int>> uses_;
  std::vector<std::pair<Value, Value>> packs_;
  std::map<int, Start> starts_;

  Function result_;
  int block_ = 0;
  int time_ = 0;
  State state_;
  Values live_;
  SourcePosition origin_;
};

}  // namespace

void spill(Function& function, int tag) {
  if (!find_interference(function).overflow) return;
  function = Spiller(function, tag).run();
  simplify(function);
}

}  // namespace limp::microcode
