#include "sw/experiment/chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "sw/experiment/files.h"
#include "sw/experiment/subprocess.h"
#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

constexpr const char* kMark = "<title>A chart by limp</title>";
constexpr const char* kIdeal = "ideal";

// In pixels.
constexpr std::size_t kPlotWidth = 480;
constexpr std::size_t kPlotHeight = 260;
constexpr std::size_t kLeftMargin = 100;
constexpr std::size_t kBottomMargin = 72;
constexpr std::size_t kTopMargin = 14;
constexpr std::size_t kKeySample = 70;
constexpr std::size_t kCharacterWidth = 8;
constexpr std::size_t kLineHeight = 19;

constexpr std::size_t kLongestName = 60;
// An axis whose values span more than this is logarithmic.
constexpr double kWidestLinearSpan = 100;

// Told apart with any kind of colour vision.
constexpr std::array<const char*, 8> kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                 "#e69f00", "#56b4e9", "#222222", "#7b4fc0"};
constexpr std::array<int, 5> kFilledPoints = {7, 5, 9, 13, 11};

std::size_t width_of(const std::string& name) { return printable(name, kLongestName).size(); }

// Gnuplot finds commands, formats and markup in strings, so it never sees a user's. It lays out a
// stand-in of the same length, and the text takes that one's place in the SVG.
class Labels {
 public:
  std::string stand_in(const std::string& text) {
    std::string token = fmt::format("{}{}", kPrefix, texts_.size());
    token.resize(std::max(token.size(), width_of(text)), 'x');
    texts_.push_back(printable(text, kLongestName));
    return "'" + token + "'";
  }

  [[nodiscard]] std::string restore(const std::string& svg) const {
    const std::string opening = fmt::format(">{}", kPrefix);
    std::string restored;
    std::size_t from = 0;
    for (std::size_t at = 0; (at = svg.find(opening, from)) != std::string::npos;) {
      restored += svg.substr(from, at + 1 - from);
      from = svg.find('<', at);
      const std::string& text = texts_.at(std::strtoul(&svg[at + opening.size()], nullptr, 10));
      for (const char byte : text) {
        restored += byte == '<' || byte == '>' || byte == '&' ? fmt::format("&#{};", int{byte})
                                                              : std::string(1, byte);
      }
    }
    return restored + svg.substr(from);
  }

 private:
  static constexpr const char* kPrefix = "Zq";
  Words texts_;
};

struct Range {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;

  void add(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  [[nodiscard]] bool spans(double ratio) const { return least > 0 && most >= ratio * least; }
};

// The ticks' indices, by their values.
using Places = std::map<double, std::size_t>;

// Empty unless there are several, and all are numbers.
Places numeric_ticks(const Panel& panel) {
  Places places;
  for (std::size_t tick = 0; tick < panel.ticks.size(); ++tick) {
    const std::optional<double> value = number(panel.ticks[tick]);
    if (!value) return {};
    places[*value] = tick;
  }
  if (places.size() < 2) places.clear();
  return places;
}

std::string y_axis(const Panel& panel) {
  Range range;
  for (const Series& series : panel.series) {
    for (const auto& value : series.values) {
      if (value) range.add(*value);
    }
  }
  if (const Places places = numeric_ticks(panel); panel.has_ideal && !places.empty()) {
    range.add(places.rbegin()->first / number(panel.ticks.front()).value_or(1));
  }
  if (range.spans(kWidestLinearSpan)) {
    return fmt::format("set logscale y\nset yrange [{}:{}]\n",
                       std::pow(10, std::ceil(std::log10(range.least)) - 1), range.most * 1.3);
  }
  return fmt::format("unset logscale y\nset yrange [0:{}]\n",
                     range.most > 0 ? range.most * 1.08 : 1);
}

std::size_t longest_tick(const Panel& panel) {
  std::size_t longest = 0;
  for (const std::string& tick : panel.ticks) longest = std::max(longest, width_of(tick));
  return longest * kCharacterWidth;
}

// The pixels between the two closest ticks.
double narrowest_gap(const Places& places, bool is_logarithmic) {
  const auto position = [=](const auto& place) {
    return is_logarithmic ? std::log(place->first) : place->first;
  };
  double gap = HUGE_VAL;
  for (auto place = std::next(places.begin()); place != places.end(); ++place) {
    gap = std::min(gap, position(place) - position(std::prev(place)));
  }
  return gap * kPlotWidth / (position(places.rbegin()) - position(places.begin()));
}

// On whichever scale spreads the points better.
std::string numeric_x_axis(const Panel& panel, const Places& places) {
  const Range range{places.begin()->first, places.rbegin()->first};
  const bool is_logarithmic =
      range.spans(4) && narrowest_gap(places, true) > 1.2 * narrowest_gap(places, false);
  const bool ticks_fit =
      narrowest_gap(places, is_logarithmic) > static_cast<double>(longest_tick(panel));
  Words ticks;
  for (const auto& place : places) ticks.push_back(fmt::format("{}", place.first));
  return fmt::format("{}set logscale x\nset xrange [{}:{}]\nset xtics norotate {}\n",
                     is_logarithmic ? "" : "un", range.least, range.most,
                     ticks_fit ? "(" + join(ticks, ", ") + ")" : "autofreq");
}

bool has_upright_ticks(const Panel& panel) {
  return numeric_ticks(panel).empty() && longest_tick(panel) * panel.ticks.size() > kPlotWidth;
}

std::string named_x_axis(const Panel& panel, Labels& labels) {
  Words ticks;
  for (const std::string& tick : panel.ticks) {
    ticks.push_back(fmt::format("{} {}", labels.stand_in(tick), ticks.size()));
  }
  return fmt::format("unset logscale x\nset xrange [-0.5:{}-0.5]\nset xtics {} ({})\n",
                     ticks.size(), has_upright_ticks(panel) ? "rotate by 90 right" : "norotate",
                     join(ticks, ", "));
}

// A gap is left where a series has no value.
std::string plot(const Panel& panel, Labels& labels) {
  const Places places = numeric_ticks(panel);
  const double bar = 0.8 / static_cast<double>(panel.series.size());
  Words curves;
  std::string data;
  for (const Series& series : panel.series) {
    const std::size_t index = curves.size();
    const std::size_t round = index / kColours.size();
    const auto add_point = [&](double x, std::size_t tick) {
      data += series.values[tick] ? fmt::format("{} {}\n", x, *series.values[tick]) : "\n";
    };
    std::string style;
    if (places.empty()) {
      style = round == 0 ? "boxes fill solid" : fmt::format("boxes fill pattern {}", round);
      for (std::size_t tick = 0; tick < panel.ticks.size(); ++tick) {
        add_point(static_cast<double>(tick) - 0.4 + (static_cast<double>(index) + 0.5) * bar, tick);
      }
    } else {
      style = fmt::format("linespoints lw 2 dt {} pt {} ps 0.6", round + 1,
                          kFilledPoints[index % kFilledPoints.size()]);
      for (const auto& [x, tick] : places) add_point(x, tick);
    }
    data += "e\n";
    curves.push_back(fmt::format("'-' with {} lc rgb '{}' title {}", style,
                                 kColours[index % kColours.size()], labels.stand_in(series.name)));
  }
  if (panel.has_ideal && !places.empty()) {
    curves.push_back(fmt::format("x / {:.1f} with lines dt 2 lc rgb '#777777' title {}",
                                 number(panel.ticks.front()).value_or(1), labels.stand_in(kIdeal)));
  }
  return (places.empty() ? named_x_axis(panel, labels) : numeric_x_axis(panel, places)) +
         y_axis(panel) +
         fmt::format("set xlabel {}\nset ylabel {}\nset boxwidth {}\nplot {}\n{}",
                     labels.stand_in(panel.x_label), labels.stand_in(panel.y_label), bar * 0.9,
                     join(curves, ", "), data);
}

std::string script(const std::vector<Panel>& panels, Labels& labels) {
  std::size_t key_width = 0;
  std::size_t plot_height = kPlotHeight;
  std::size_t bottom = kBottomMargin;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series)
      key_width = std::max(key_width, width_of(series.name));
    if (panel.has_ideal) key_width = std::max(key_width, width_of(kIdeal));
    const std::size_t keys = panel.series.size() + (panel.has_ideal ? 1 : 0);
    plot_height = std::max(plot_height, (keys + 1) * kLineHeight);
    if (has_upright_ticks(panel)) bottom = std::max(bottom, kBottomMargin + longest_tick(panel));
  }
  const std::size_t width = kLeftMargin + kPlotWidth + kKeySample + key_width * kCharacterWidth;
  const std::size_t pitch = kTopMargin + plot_height + bottom;
  const std::size_t height = pitch * panels.size();
  std::string text = fmt::format(
      "set terminal svg size {0},{1} noenhanced font 'sans-serif,13' background 'white'\n"
      "set multiplot\n"
      "set lmargin at screen {2}./{0}\nset rmargin at screen {3}./{0}\n"
      "set key at graph 1.02, graph 1 left top Left reverse samplen 2\n"
      "set border 3\nset tics nomirror out scale 0.5\nset grid ytics lt 1 lc rgb '#e0e0e0'\n"
      "set format '%.10g'\n",
      width, height, kLeftMargin, kLeftMargin + kPlotWidth);
  std::size_t top = height;
  for (const Panel& panel : panels) {
    text += fmt::format("set tmargin at screen {0}./{2}\nset bmargin at screen {1}./{2}\n",
                        top - kTopMargin, top - pitch + bottom, height);
    text += plot(panel, labels);
    top -= pitch;
  }
  return text + "unset multiplot\n";
}

}  // namespace

void check_chart_path(const std::string& path) { check_replaceable("--chart", path, kMark); }

void draw_chart(const std::string& path, const std::vector<Panel>& panels) {
  Labels labels;
  Reply reply = run_tool({"gnuplot", "--default-settings"}, script(panels, labels));
  const std::string closing = "</title>";
  const std::size_t title = reply.output.find("<title>");
  const std::size_t end = reply.output.find(closing, title);
  if (reply.failure.empty() && end == std::string::npos) reply.failure = "gnuplot gave no SVG";
  if (!reply.failure.empty()) {
    throw Failure(kExitWriteFailed, fmt::format("{} was not drawn: {}", path, reply.failure));
  }
  write_file(path,
             labels.restore(reply.output.replace(title, end + closing.size() - title, kMark)));
}

}  // namespace limp::experiment
