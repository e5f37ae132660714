#include "sw/experiment/sweep/summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

// Both compare eval_cycles with those at the axis's first value.
constexpr const char* kSpeedUp = "speed_up";
constexpr const char* kSlowDown = "slow_down";
constexpr const char* kSeed = "seed";
constexpr std::size_t kLongestCell = 60;

// The column of that name, which may be spelt as its option is.
std::size_t find_column(const char* option, const std::string& name, const Words& columns) {
  const auto found = std::find(columns.begin(), columns.end(), join(split(name, '-'), "_"));
  if (found != columns.end()) return found - columns.begin();
  throw Failure(kExitBadInput,
                fmt::format("{} {}: expected one of {}", option, name, join(columns, " ")));
}

// The first option that varies, or failing that the seed, the expression or the program.
std::size_t usual_axis(const std::vector<Axis>& axes) {
  std::size_t last = 0;
  for (std::size_t at = 1; at < axes.size(); ++at) {
    if (axes[at].values.size() == 1) continue;
    if (axes[at].kind != Axis::Kind::kExpression && axes[at].column() != kSeed) return at;
    last = at;
  }
  return last;
}

void compare_with_first(Series& series, bool as_speed) {
  const std::optional<double> first = series.values.front();
  for (std::optional<double>& value : series.values) {
    if (first > 0 && value > 0) {
      value = as_speed ? *first / *value : *value / *first;
    } else {
      value.reset();
    }
  }
}

std::string cell(const std::string& text) {
  return join(split(printable(text, kLongestCell), '|'), "\\|");
}

}  // namespace

Summary::Summary(const Results& results, const std::string& x, Words ys)
    : results_(results), axes_(results.grid().axes()), ys_(std::move(ys)) {
  Words names;
  for (const Axis& axis : axes_) names.push_back(axis.column());
  x_ = x.empty() ? usual_axis(axes_) : find_column("--x", x, names);

  names = {kSpeedUp, kSlowDown};
  std::set<std::string> others = {"cause", "output", "output_digest", "program_digest",
                                  kLimpDigest};
  for (const Axis& axis : axes_) others.insert(axis.column());
  for (const auto& [name, value] : flatten_statistics(results.grid().command().blank_statistics)) {
    if (value.empty() || number(value)) {
      others.erase(name);
    } else {
      others.insert(name);
    }
  }
  for (const std::string& name : results.header()) {
    if (others.count(name) == 0) names.push_back(name);
  }
  for (std::string& y : ys_) y = names[find_column("--y", y, names)];
}

std::vector<Panel> Summary::panels() const {
  std::vector<Panel> all;
  all.reserve(ys_.size());
  for (const std::string& y : ys_) all.push_back(panel(y));
  return all;
}

Panel Summary::panel(const std::string& y) const {
  const Axis& axis = axes_[x_];
  Panel panel{axis.column(), y, {}, {}, y == kSpeedUp && axis.column() == "nodes"};
  std::map<std::string, std::size_t> ticks;
  for (const std::string& value : axis.values) {
    ticks[value] = panel.ticks.size();
    panel.ticks.push_back(label(x_, value));
  }

  const bool is_ratio = y == kSpeedUp || y == kSlowDown;
  std::map<std::string, std::size_t> places;
  std::map<std::pair<std::size_t, std::size_t>, int> counts;
  for (const auto& [index, row] : results_.rows()) {
    const Point& point = results_.grid().points()[index];
    const auto [place, is_new] = places.emplace(series_name(point), places.size());
    if (is_new) {
      panel.series.push_back({place->first, std::vector<std::optional<double>>(ticks.size())});
    }
    const std::string column = is_ratio ? "eval_cycles" : y;
    const std::string& text = results_.field(row, column);
    if (results_.has_failed(row) || text.empty()) continue;
    const auto value = number(text);
    if (!value) {
      throw Failure(
          kExitBadInput,
          fmt::format("{} has '{}' as the {} of {}; expected a plain number, such as 1234.5",
                      results_.path(), printable(text, kLongestCell), column,
                      results_.grid().describe(point)));
    }
    const std::size_t tick = ticks.at(point[x_]);
    std::optional<double>& mean = panel.series[place->second].values[tick];
    mean = mean.value_or(0) + (*value - mean.value_or(0)) / ++counts[{place->second, tick}];
  }
  if (is_ratio) {
    for (Series& series : panel.series) compare_with_first(series, y == kSpeedUp);
  }
  return panel;
}

// A program goes by its file's stem, unless another has the same.
std::string Summary::label(std::size_t axis, const std::string& value) const {
  if (axes_[axis].kind != Axis::Kind::kProgram) return value;
  const auto stem = [](const std::string& path) { return std::filesystem::path(path).stem(); };
  for (const std::string& other : axes_[axis].values) {
    if (other != value && stem(other) == stem(value)) return value;
  }
  return stem(value);
}

bool Summary::tells_series_apart(std::size_t axis) const {
  return axis != x_ && axes_[axis].values.size() > 1 && axes_[axis].column() != kSeed;
}

std::string Summary::series_name(const Point& point) const {
  Words parts;
  for (std::size_t at = 0; at < axes_.size(); ++at) {
    if (!tells_series_apart(at)) continue;
    const Axis::Kind kind = axes_[at].kind;
    const bool is_option = kind == Axis::Kind::kOption || kind == Axis::Kind::kFlag;
    parts.push_back((is_option ? axes_[at].column() + "=" : "") + label(at, point[at]));
  }
  if (!parts.empty() || x_ == 0) return join(parts, " ");
  return point[0].empty() && x_ != 1 ? point[1] : label(0, point[0]);
}

std::string table(const Panel& panel) {
  // Three digits, or all of a whole number's.
  bool are_whole = true;
  for (const Series& series : panel.series) {
    for (const auto& value : series.values) are_whole &= !value || *value == std::floor(*value);
  }
  const auto figure = [are_whole](double value) {
    const int decimals = are_whole || value >= 100 ? 0 : value >= 10 ? 1 : value >= 0.1 ? 2 : 3;
    return fmt::format("{:.{}f}", value, decimals);
  };

  std::vector<Words> lines = {{fmt::format("{} by {}", panel.y_label, panel.x_label)}};
  for (const std::string& tick : panel.ticks) lines[0].push_back(cell(tick));
  for (const Series& series : panel.series) {
    Words& line = lines.emplace_back(1, cell(series.name));
    for (const auto& value : series.values) line.push_back(value ? figure(*value) : "-");
  }
  Words rule;
  for (std::size_t column = 0; column < lines[0].size(); ++column) {
    std::size_t width = 2;
    for (const Words& line : lines) width = std::max(width, line[column].size());
    for (Words& line : lines) {
      line[column] = column == 0 ? fmt::format("{:<{}}", line[column], width)
                                 : fmt::format("{:>{}}", line[column], width);
    }
    rule.push_back(std::string(width - 1, '-') + (column == 0 ? '-' : ':'));
  }
  lines.insert(lines.begin() + 1, rule);
  std::string text;
  for (const Words& line : lines) text += "| " + join(line, " | ") + " |\n";
  return text;
}

}  // namespace limp::experiment
