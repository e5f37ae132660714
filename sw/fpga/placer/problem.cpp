#include "sw/fpga/placer/problem.h"

#include <stdexcept>

namespace limp::placer {
namespace {

template <typename Value = int>
Value next(std::istream& in) {
  Value value{};
  if (!(in >> value)) throw std::runtime_error("the problem is cut short, or is not all numbers");
  return value;
}

void read_unit(std::istream& in, Problem& problem) {
  Unit unit;
  unit.turns = next(in);
  unit.start = {next<std::int16_t>(in), next<std::int16_t>(in)};
  unit.first = static_cast<int>(problem.cells.size());
  unit.end = unit.first + next(in);
  const int index = static_cast<int>(problem.units.size());
  for (int i = unit.first; i < unit.end; ++i) {
    problem.cells.push_back({index, next(in), next(in), 0, next(in), {next(in), next(in)}});
  }
  problem.units.push_back(unit);
}

void read_net(std::istream& in, Problem& problem) {
  Net net{next(in), next<float>(in), {}};
  net.cells.resize(next(in));
  for (int& cell : net.cells) {
    cell = next(in);
    ++problem.cells.at(cell).pins;
  }
  const int from = static_cast<int>(problem.nets.size());
  for (int count = next(in); count > 0; --count) {
    problem.arcs.push_back({from, next(in), next(in), next<float>(in), next<bool>(in)});
  }
  problem.nets.push_back(net);
}

}  // namespace

Problem read_problem(std::istream& in) {
  Problem problem;
  problem.width = next<std::int16_t>(in);
  problem.height = next<std::int16_t>(in);
  problem.slots.resize(static_cast<std::size_t>(problem.width) * problem.height);
  for (std::uint32_t& slots : problem.slots) slots = next<std::uint32_t>(in);
  for (int count = next(in); count > 0; --count) read_unit(in, problem);
  for (int count = next(in); count > 0; --count) read_net(in, problem);
  return problem;
}

}  // namespace limp::placer
