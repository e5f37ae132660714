// Arranges a sweep's rows for the eye: chosen columns against one axis, with a series for each
// combination of the others.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sw/experiment/chart.h"
#include "sw/experiment/sweep/results.h"

namespace limp::experiment {

class Summary {
 public:
  // An empty `x` picks an axis. Throws Failure if there is no such axis or column.
  Summary(const Results& results, const std::string& x, Words ys);

  // One for each column, of the points that succeeded. Points that differ only in their seed are
  // averaged, unless that is the axis.
  [[nodiscard]] std::vector<Panel> panels() const;

 private:
  [[nodiscard]] Panel panel(const std::string& y) const;
  [[nodiscard]] std::string label(std::size_t axis, const std::string& value) const;
  [[nodiscard]] std::string series_name(const Point& point) const;
  [[nodiscard]] bool tells_series_apart(std::size_t axis) const;

  const Results& results_;
  const std::vector<Axis>& axes_;
  std::size_t x_ = 0;
  Words ys_;
};

// In Markdown, with a row for each series.
std::string table(const Panel& panel);

}  // namespace limp::experiment
