// The points of a sweep: every combination of a program and a value for each option.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "sw/experiment/text.h"

namespace limp::experiment {

struct Axis {
  enum class Kind { kProgram, kExpression, kOption, kFlag };

  Kind kind = Kind::kProgram;
  std::string option;  // as `limp run` spells it
  Words values;        // a flag's are on and off

  [[nodiscard]] std::string column() const;
};

// The values of a list such as 1,2,8..12, each once. Throws Failure.
Words values_of(const std::string& option, const std::string& list);

// A value for each axis.
using Point = Words;

// What a sweep must know of `limp run`, which runs its points.
struct RunCommand {
  std::function<void(const Words& arguments)> check;  // throws Failure if it would refuse them
  std::string blank_statistics;                       // JSON, with every key that a run's have
};

class Grid {
 public:
  // The first axis is of programs. Each input is K=FILE. Throws Failure if `limp run` would refuse
  // a value, or could not read a file.
  Grid(std::vector<Axis> axes, Words inputs, RunCommand command);

  [[nodiscard]] const RunCommand& command() const { return command_; }
  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
  // The last axis varies fastest.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  // What makes `limp run` run the point, or `limp sweep` run it alone.
  [[nodiscard]] Words run_arguments(const Point& point) const;
  [[nodiscard]] Words sweep_arguments(const Point& point) const;

  // The program and the inputs.
  [[nodiscard]] Words files(const std::string& program) const;
  // For messages.
  [[nodiscard]] std::string describe(const Point& point) const;

 private:
  [[nodiscard]] Words arguments(const Point& point, bool spells_flags) const;
  void check(const Point& point) const;

  std::vector<Axis> axes_;
  Words inputs_;
  RunCommand command_;
  std::vector<Point> points_;
};

}  // namespace limp::experiment
