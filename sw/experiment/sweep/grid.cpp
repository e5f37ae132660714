#include "sw/experiment/sweep/grid.h"

#include <fmt/core.h>

#include <charconv>
#include <cstdint>
#include <set>

#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

constexpr std::size_t kMostPoints = 100'000;

std::optional<std::uint64_t> whole(std::string_view text) {
  std::uint64_t value = 0;
  const auto read = std::from_chars(text.begin(), text.end(), value);
  if (read.ec != std::errc() || read.ptr != text.end()) return std::nullopt;
  return value;
}

void drop_repeats(Words& values) {
  std::set<std::string> seen;
  Words kept;
  for (const std::string& value : values) {
    if (seen.insert(value).second) kept.push_back(value);
  }
  values = kept;
}

[[noreturn]] void refuse_size() {
  throw Failure(kExitBadInput,
                fmt::format("the grid has over {} points; split it into sweeps", kMostPoints));
}

}  // namespace

std::string Axis::column() const {
  if (kind == Kind::kProgram) return "program";
  if (kind == Kind::kExpression) return "expression";
  return join(split(option.substr(2), '-'), "_");
}

Words values_of(const std::string& option, const std::string& list) {
  Words values;
  for (const std::string& item : split(list, ',')) {
    const std::size_t dots = item.find("..");
    const auto first = whole(item.substr(0, dots));
    const auto last = dots == std::string::npos ? first : whole(item.substr(dots + 2));
    if (first && last && *first <= *last) {
      if (*last - *first >= kMostPoints) refuse_size();
      for (std::uint64_t step = 0; step <= *last - *first; ++step) {
        values.push_back(std::to_string(*first + step));
      }
    } else if (item.empty() || dots != std::string::npos) {
      throw Failure(
          kExitBadInput,
          fmt::format("{} {}: expected values between commas, or whole numbers FIRST..LAST", option,
                      list.empty() ? "''" : list));
    } else {
      values.push_back(item);
    }
  }
  drop_repeats(values);
  return values;
}

Grid::Grid(std::vector<Axis> axes, Words inputs, RunCommand command)
    : axes_(std::move(axes)), inputs_(std::move(inputs)), command_(std::move(command)), points_(1) {
  for (Axis& axis : axes_) {
    drop_repeats(axis.values);
    if (points_.size() * axis.values.size() > kMostPoints) refuse_size();
    std::vector<Point> longer;
    for (const Point& point : points_) {
      for (const std::string& value : axis.values) longer.emplace_back(point).push_back(value);
    }
    points_ = std::move(longer);
  }
  // Each value once. A combination that cannot run is a point that fails.
  for (std::size_t at = 0; at < axes_.size(); ++at) {
    Point point = points_.front();
    for (const std::string& value : axes_[at].values) {
      point[at] = value;
      check(point);
    }
  }
}

void Grid::check(const Point& point) const {
  command_.check(run_arguments(point));
  for (const std::string& file : files(point[0])) {
    if (file != "-") continue;
    throw Failure(kExitBadInput, "-: each point reads its files afresh, so none can be a stream");
  }
}

Words Grid::run_arguments(const Point& point) const { return arguments(point, false); }
Words Grid::sweep_arguments(const Point& point) const { return arguments(point, true); }

Words Grid::arguments(const Point& point, bool spells_flags) const {
  Words words;
  for (std::size_t at = 0; at < axes_.size(); ++at) {
    const Axis& axis = axes_[at];
    if (axis.kind == Axis::Kind::kProgram) {
      if (!point[at].empty()) words.push_back(point[at]);
    } else if (axis.kind != Axis::Kind::kFlag || spells_flags) {
      words.insert(words.end(), {axis.option, point[at]});
    } else if (point[at] == "on") {
      words.push_back(axis.option);
    }
  }
  for (const std::string& input : inputs_) words.insert(words.end(), {"--input", input});
  return words;
}

Words Grid::files(const std::string& program) const {
  Words paths;
  if (!program.empty()) paths.push_back(program);
  for (const std::string& input : inputs_) paths.push_back(input.substr(input.find('=') + 1));
  return paths;
}

std::string Grid::describe(const Point& point) const {
  constexpr std::size_t kLongest = 200;
  return printable(join(run_arguments(point), " "), kLongest);
}

}  // namespace limp::experiment
