// Charts of figures against one quantity.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sw/experiment/text.h"

namespace limp::experiment {

struct Series {
  std::string name;
  std::vector<std::optional<double>> values;  // one for each tick
};

struct Panel {
  std::string x_label;
  std::string y_label;
  Words ticks;  // drawn as lines if all are numbers, and otherwise as bars
  std::vector<Series> series;
  bool has_ideal = false;  // a line on which y is x over the first tick
};

// Throws Failure unless the file can be written, and is new or a chart of ours.
void check_chart_path(const std::string& path);

// One SVG file, by gnuplot, with the panels one above another. Throws Failure.
void draw_chart(const std::string& path, const std::vector<Panel>& panels);

}  // namespace limp::experiment
