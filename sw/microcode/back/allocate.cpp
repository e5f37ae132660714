#include "sw/microcode/back/allocate.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "sw/microcode/back/interference.h"
#include "sw/microcode/back/simplify.h"
#include "sw/microcode/compile_error.h"

namespace limp::microcode {
namespace {

constexpr int kFrequencyRounds = 8;
constexpr int kImprovementRounds = 6;
constexpr double kNegligible = 1e-9;
// The firmware is compiled once, but a user's program must take time in proportion to its size.
// So there a swap may look at only so many neighbours, and a move must be worth this much.
constexpr std::size_t kMostVisits = 150;
constexpr double kLeastWeight = 0.05;

// How often each block runs in one call. A loop counts for at most kFrequencyRounds turns.
std::vector<double> block_frequencies(const Function& function, const std::vector<int>& order) {
  std::vector<double> total(function.blocks.size());
  std::vector<double> arriving(function.blocks.size());
  arriving[0] = 1;
  for (int round = 0; round < kFrequencyRounds; ++round) {
    for (const int block : order) {
      const double flow = std::exchange(arriving[block], 0);
      total[block] += flow;
      for (const Edge& edge : function.blocks[block].exit.edges) {
        arriving[edge.block] += flow * edge.probability;
      }
    }
  }
  return total;
}

// A graph with a node for each register, followed by one for each variable of the program.
class Colouring {
 public:
  explicit Colouring(const Program& program) : program_(program), nodes_(pkg::kRegisters) {
    for (int reg = 0; reg < pkg::kRegisters; ++reg) nodes_[reg].colour = reg;
    for (const Function& function : program.functions) add_variables(function);
    for (std::size_t index = 0; index < program.functions.size(); ++index) add_moves(index);
    for (const int node : order_) colour_greedily(node);
    improve();
  }

  Allocation allocation() const {
    Allocation result(program_.functions.size());
    for (std::size_t index = 0; index < result.size(); ++index) {
      for (int variable = 0; variable < program_.functions[index].variables; ++variable) {
        result[index].push_back(nodes_[first_node_[index] + variable].colour);
      }
    }
    return result;
  }

 private:
  struct Node {
    int colour = kAbsent;
    std::vector<int> rivals;         // must have other colours
    std::map<int, double> partners;  // how many moves it saves to share a colour with each
    bool in_chain = false;
  };

  void add_variables(const Function& function) {
    const Interference interference = find_interference(function);
    if (interference.overflow) {
      throw CompileError(
          *interference.overflow,
          "more than " + std::to_string(pkg::kRegisters) +
              " values are live at once; split the function, or keep some in a cell");
    }
    // The parameters of a function that is laid out already are the registers themselves.
    const int first = function.address != kAbsent ? 0 : static_cast<int>(nodes_.size());
    first_node_.push_back(first);
    if (function.address != kAbsent) return;
    for (const auto& neighbours : interference.neighbours) {
      Node& node = nodes_.emplace_back();
      for (const int other : neighbours) node.rivals.push_back(first + other);
    }
    for (const int variable : interference.order) order_.push_back(first + variable);
  }

  void add_move(int from, int to, double weight) {
    if (from == to) return;
    nodes_[from].partners[to] += weight;
    nodes_[to].partners[from] += weight;
  }

  void add_moves(std::size_t index) {
    const Function& function = program_.functions[index];
    const auto pass = [&](const std::vector<Operand>& arguments, std::size_t callee, int block,
                          double weight) {
      const auto& parameters = program_.functions[callee].blocks[block].parameters;
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (!arguments[i].is_variable()) continue;
        add_move(first_node_[index] + arguments[i].number, first_node_[callee] + parameters[i],
                 weight);
      }
    };
    const std::vector<int> order = reverse_postorder(function);
    const std::vector<double> frequencies = block_frequencies(function, order);
    for (const int at : order) {
      const Block& block = function.blocks[at];
      const double frequency = frequencies[at];
      for (const Instruction& it : block.instructions) {
        if (it.is_call()) pass(it.call.arguments, it.call.function, 0, frequency);
        if (it.operation.function != kAbsent) add_entry_moves(it.operation.function, frequency);
      }
      const Exit& exit = block.exit;
      if (exit.kind == Exit::kTailCall) pass(exit.call.arguments, exit.call.function, 0, frequency);
      for (int reg = 0; exit.kind == Exit::kEnter && reg < 2; ++reg) {
        const Operand& argument = exit.call.arguments[reg];
        if (argument.is_variable()) add_move(reg, first_node_[index] + argument.number, frequency);
      }
      for (const Edge& edge : exit.edges) {
        pass(edge.arguments, index, edge.block, frequency * edge.probability);
      }
    }
  }

  // A suspension starts with its arguments in the first registers.
  void add_entry_moves(int function, double weight) {
    int reg = 0;
    for (const int parameter : program_.functions[function].blocks[0].parameters) {
      add_move(reg++, first_node_[function] + parameter, weight);
    }
  }

  void colour_greedily(int index) {
    Node& node = nodes_[index];
    std::array<double, pkg::kRegisters> merit{};
    for (const auto& [partner, weight] : node.partners) {
      if (nodes_[partner].colour != kAbsent) merit[nodes_[partner].colour] += weight;
    }
    for (const int rival : node.rivals) {
      if (nodes_[rival].colour != kAbsent) merit[nodes_[rival].colour] = -1;
    }
    node.colour = static_cast<int>(std::max_element(merit.begin(), merit.end()) - merit.begin());
  }

  // The Kempe chain from `start` in two colours, which can be swapped without a conflict. It also
  // takes in each partner whose bond is at least `bond`, so that the swap keeps them together.
  // It is empty if that is too much work.
  std::vector<int> mark_chain(int start, int other_colour, double bond) {
    const int colour = nodes_[start].colour;
    std::vector<int> chain;
    const auto take = [&](int node) {
      if (!std::exchange(nodes_[node].in_chain, true)) chain.push_back(node);
    };
    take(start);
    std::size_t done = 0;
    for (std::size_t visits = 0; done < chain.size();) {
      const Node& node = nodes_[chain[done++]];
      visits += node.rivals.size() + node.partners.size();
      if (hurries_ && visits > kMostVisits) {
        for (const int member : chain) nodes_[member].in_chain = false;
        return {};
      }
      for (const int rival : node.rivals) {
        if (nodes_[rival].colour == colour || nodes_[rival].colour == other_colour) take(rival);
      }
      for (const auto& [partner, weight] : node.partners) {
        if (partner >= pkg::kRegisters && weight >= bond && nodes_[partner].colour == node.colour) {
          take(partner);
        }
      }
    }
    return chain;
  }

  // Gives `start` the colour, if that saves more moves than it costs.
  bool recolour(int start, int colour, double bond) {
    const int both = nodes_[start].colour + colour;
    const std::vector<int> chain = mark_chain(start, colour, bond);
    double gain = 0;
    for (const int member : chain) {
      const Node& node = nodes_[member];
      for (const auto& [partner, weight] : node.partners) {
        if (nodes_[partner].in_chain) continue;
        if (nodes_[partner].colour == node.colour) gain -= weight;
        if (nodes_[partner].colour == both - node.colour) gain += weight;
      }
    }
    for (const int member : chain) {
      Node& node = nodes_[member];
      node.in_chain = false;
      if (gain > kNegligible) node.colour = both - node.colour;
    }
    return gain > kNegligible;
  }

  void improve() {
    bool improved = true;
    for (int round = 0; improved && round < kImprovementRounds; ++round) {
      improved = false;
      for (const int node : order_) {
        for (const auto& [partner, weight] : nodes_[node].partners) {
          const int colour = nodes_[partner].colour;
          if (colour == kAbsent || colour == nodes_[node].colour) continue;
          if (hurries_ && weight < kLeastWeight) continue;
          improved |= recolour(node, colour, std::numeric_limits<double>::infinity()) ||
                      recolour(node, colour, weight) || recolour(node, colour, 0);
        }
      }
    }
  }

  const Program& program_;
  bool hurries_ = program_.first_address != 0;
  std::vector<Node> nodes_;
  std::vector<int> first_node_;  // of each function
  std::vector<int> order_;
};

}  // namespace

Allocation allocate_registers(const Program& program) { return Colouring(program).allocation(); }

}  // namespace limp::microcode
