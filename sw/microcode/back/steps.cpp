#include "sw/microcode/back/steps.h"

#include <algorithm>
#include <utility>

#include "sw/microcode/back/simplify.h"
#include "sw/microcode/operations.h"

namespace limp::microcode {
namespace {

// Takes from a parallel move the part that can go first: a move whose destination nobody still
// reads or, when only cycles remain, a swap.
std::vector<Move> take_first(std::vector<Move>& pending) {
  const auto is_ready = [&](const Move& move) {
    return std::none_of(pending.begin(), pending.end(), [&](const Move& other) {
      return other.source == Operand::variable(move.dest);
    });
  };
  if (const auto ready = std::find_if(pending.begin(), pending.end(), is_ready);
      ready != pending.end()) {
    const Move move = *ready;
    pending.erase(ready);
    return {move};
  }
  const Move move = pending.back();
  pending.pop_back();
  for (Move& other : pending) {
    if (other.source == Operand::variable(move.dest)) other.source = move.source;
  }
  return {move, {move.source.number, Operand::variable(move.dest)}};
}

class StepBuilder {
 public:
  StepBuilder(const Program& program, const Allocation& allocation)
      : program_(program), allocation_(allocation) {}

  StepGraph build() {
    for (const Function& function : program_.functions) {
      first_block_.push_back(static_cast<int>(graph_.steps.size()));
      graph_.steps.resize(graph_.steps.size() + function.blocks.size());
    }
    for (const Function& function : program_.functions) {
      origin_ = function.origin;
      Call start{function_, {}};
      for (std::size_t reg = 0; reg < function.blocks[0].parameters.size(); ++reg) {
        start.arguments.push_back(Operand::variable(static_cast<int>(reg)));
      }
      graph_.entries.push_back(enter(function_, 0, start.arguments));
      if (!function.exported.empty()) graph_.exports[function.exported] = graph_.entries.back();
      if (function.address != kAbsent) {
        Step& external = graph_.steps[first_block_[function_]];
        external.kind = Step::kExternal;
        external.address = function.address;
        external.arguments = (1U << start.arguments.size()) - 1;
      } else {
        for (const int block : reverse_postorder(function)) add_block(function, block);
      }
      ++function_;
    }
    graph_.first_address = program_.first_address;
    return std::move(graph_);
  }

 private:
  int add(Step step) {
    step.function = function_;
    step.origin = origin_;
    graph_.steps.push_back(std::move(step));
    return static_cast<int>(graph_.steps.size()) - 1;
  }

  int add_moves(std::vector<Move> moves, int next) {
    Step step;
    step.moves = std::move(moves);
    step.next = next;
    return add(step);
  }

  void place(Operand& operand) const {
    if (operand.is_variable()) operand.number = allocation_[function_][operand.number];
  }

  // Moves the arguments to the block's parameters, and goes there.
  int enter(int function, int block, const std::vector<Operand>& arguments) {
    const auto& parameters = program_.functions[function].blocks[block].parameters;
    std::vector<Move> pending;
    pending.reserve(arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      pending.push_back({allocation_[function][parameters[i]], arguments[i]});
    }
    return move_in_parallel(std::move(pending), first_block_[function] + block);
  }

  int move_in_parallel(std::vector<Move> pending, int next) {
    const auto is_idle = [](const Move& move) {
      return move.dest == kAbsent || move.source == Operand::variable(move.dest);
    };
    std::vector<std::vector<Move>> sequence;
    while (true) {
      pending.erase(std::remove_if(pending.begin(), pending.end(), is_idle), pending.end());
      if (pending.empty()) break;
      sequence.push_back(take_first(pending));
    }
    for (auto at = sequence.rbegin(); at != sequence.rend(); ++at) next = add_moves(*at, next);
    return next;
  }

  int add_exit(Exit exit) {
    origin_ = exit.origin;
    for_each_exit_input(exit, [this](Operand& operand) { place(operand); });
    std::vector<int> ways;
    for (Edge& edge : exit.edges) {
      for (Operand& argument : edge.arguments) place(argument);
      ways.push_back(enter(function_, edge.block, edge.arguments));
    }
    Step step;
    switch (exit.kind) {
      case Exit::kJump:
        return ways[0];
      case Exit::kTailCall:
        return enter(exit.call.function, 0, exit.call.arguments);
      case Exit::kEnter:
        step.kind = Step::kEnter;
        step.condition = {pkg::kTestJump, Operand::variable(2)};
        step.arguments = kEntryRegisters;
        return move_in_parallel(
            {{0, exit.call.arguments[0]}, {1, exit.call.arguments[1]}, {2, exit.result}},
            add(step));
      case Exit::kUnreachable:
        return add_moves({}, static_cast<int>(graph_.steps.size()));
      case Exit::kReturn:
        step.kind = Step::kReturn;
        step.operation.a = exit.result;
        break;
      case Exit::kBranch:
        step.kind = Step::kTest;
        step.condition = exit.condition;
        if (!is_table(exit.condition.test) &&
            exit.edges[1].probability >= exit.edges[0].probability) {
          std::swap(ways[0], ways[1]);
          step.condition.negate = !step.condition.negate;
        }
        step.next = ways[0];
        step.targets.assign(ways.begin() + 1, ways.end());
        break;
    }
    return add(step);
  }

  int add_instruction(Instruction instruction, int next) {
    origin_ = instruction.origin;
    for_each_input(instruction, [this](Operand& operand) { place(operand); });
    Step step;
    if (instruction.dest != kAbsent) step.dest = allocation_[function_][instruction.dest];
    if (instruction.operation.op == pkg::kOpCopy && instruction.operation.function == kAbsent) {
      return add_moves({{step.dest, instruction.operation.a}}, next);
    }
    if (instruction.is_call()) {
      // The frame is saved first, so the arguments are free to overwrite any register.
      step.kind = Step::kCall;
      step.next = enter(instruction.call.function, 0, instruction.call.arguments);
      step.targets = {next};
    } else {
      step.kind = Step::kOperation;
      step.operation = instruction.operation;
      step.next = next;
    }
    return add(step);
  }

  void add_block(const Function& function, int index) {
    const Block& block = function.blocks[index];
    int next = add_exit(block.exit);
    for (auto at = block.instructions.rbegin(); at != block.instructions.rend(); ++at) {
      next = add_instruction(*at, next);
    }
    Step& label = graph_.steps[first_block_[function_] + index];
    label.next = next;
    label.function = function_;
    label.origin = origin_;
  }

  const Program& program_;
  const Allocation& allocation_;
  StepGraph graph_;
  std::vector<int> first_block_;  // each block starts with an empty step, its label
  int function_ = 0;
  SourcePosition origin_;
};

bool is_dead(const Step& step, const RegisterSet& live_after) {
  if (step.kind == Step::kOperation) return is_pure(step.operation.op) && !live_after[step.dest];
  return step.kind == Step::kMoves &&
         std::none_of(step.moves.begin(), step.moves.end(),
                      [&](const Move& move) { return live_after[move.dest]; });
}

RegisterSet live_before(const std::vector<Step>& steps, const Step& step) {
  const RegisterSet after = step.next == kAbsent ? RegisterSet() : steps[step.next].live;
  if (is_dead(step, after)) return after;
  RegisterSet needed = after | step.arguments;
  const auto use = [&](const Operand& operand) {
    if (operand.is_variable()) needed.set(operand.number);
  };
  if (step.kind == Step::kOperation && step.dest != kAbsent) needed.reset(step.dest);
  for (const Move& move : step.moves) needed.reset(move.dest);
  for (const Move& move : step.moves) {
    if (after[move.dest]) use(move.source);
  }
  for (const int target : step.targets) {
    RegisterSet there = steps[target].live;
    if (step.kind == Step::kCall) there.reset(step.dest);
    needed |= there;
  }
  const Operation& operation = step.operation;
  for (const Operand& operand :
       {operation.a, operation.b, operation.cell, step.condition.x, step.condition.y}) {
    use(operand);
  }
  return needed;
}

void find_live_registers(std::vector<Step>& steps) {
  std::vector<std::vector<int>> predecessors(steps.size());
  std::vector<int> pending;
  for (int at = static_cast<int>(steps.size()); at-- > 0;) {
    if (steps[at].next != kAbsent) predecessors[steps[at].next].push_back(at);
    for (const int target : steps[at].targets) predecessors[target].push_back(at);
    pending.push_back(at);
  }
  while (!pending.empty()) {
    const int at = pending.back();
    pending.pop_back();
    const RegisterSet needed = live_before(steps, steps[at]);
    if (std::exchange(steps[at].live, needed) == needed) continue;
    pending.insert(pending.end(), predecessors[at].begin(), predecessors[at].end());
  }
}

void bypass_dead_steps(StepGraph& graph) {
  std::vector<Step>& steps = graph.steps;
  const auto bypass = [&](int& at) {
    // The bound is for a loop that does nothing.
    for (std::size_t hops = 0; at != kAbsent && hops < steps.size(); ++hops) {
      const Step& step = steps[at];
      if (step.next == kAbsent || step.next == at || !is_dead(step, steps[step.next].live)) return;
      at = step.next;
    }
  };
  for (Step& step : steps) {
    bypass(step.next);
    std::for_each(step.targets.begin(), step.targets.end(), bypass);
  }
  std::for_each(graph.entries.begin(), graph.entries.end(), bypass);
  for (auto& [name, entry] : graph.exports) bypass(entry);
}

}  // namespace

StepGraph make_steps(const Program& program, const Allocation& allocation) {
  StepGraph graph = StepBuilder(program, allocation).build();
  find_live_registers(graph.steps);
  bypass_dead_steps(graph);
  return graph;
}

}  // namespace limp::microcode
