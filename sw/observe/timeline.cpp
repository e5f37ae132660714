#include "sw/observe/timeline.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace limp::observe {
namespace {

// When a run outgrows them, each column takes twice the cycles.
constexpr std::size_t kColumns = 512;

// In pixels.
constexpr int kLeft = 64;
constexpr int kPlotWidth = 800;
constexpr int kPictureWidth = kLeft + kPlotWidth + 36;
constexpr int kSumTop = 40;
constexpr int kSumHeight = 64;
constexpr int kLanesTop = kSumTop + kSumHeight + 10;
constexpr int kAxisHeight = 46;
constexpr int kTextHeight = 14;
constexpr int kLetterWidth = 7;

struct Paint {
  const char* name;
  const char* colour;
};

// By Activity. They can be told apart with any kind of colour vision.
constexpr std::array<Paint, profile::kActivityCount> kPaints = {{
    {"needed work", "#005a9c"},
    {"speculation", "#56b4e9"},
    {"waiting for a value", "#f5d98b"},
    {"waiting for the network", "#d55e00"},
    {"idle", "#eeeeee"},
    {"collecting", "#333333"},
}};

std::string text_at(double x, int y, const char* anchor, const std::string& text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                     text);
}

template <typename Cycles>
std::uint64_t total_of(const Cycles& cycles) {
  return std::accumulate(cycles.begin(), cycles.end(), std::uint64_t{0});
}

template <typename Cycles>
void add_column(Cycles& sum, const Cycles& more) {
  std::transform(sum.begin(), sum.end(), more.begin(), sum.begin(), std::plus<>());
}

std::string draw_legend() {
  std::string svg;
  int x = kLeft;
  for (const auto& [name, colour] : kPaints) {
    svg += fmt::format(R"(<rect x="{}" y="14" width="12" height="12" fill="{}" stroke="#999"/>)", x,
                       colour);
    svg += text_at(x + 17, 24, "start", name);
    x += 36 + kLetterWidth * static_cast<int>(std::string(name).size());
  }
  return svg;
}

// One, two or five times a power of ten.
std::uint64_t round_step(std::uint64_t least) {
  for (std::uint64_t power = 1;; power *= 10) {
    for (const std::uint64_t digit : {1, 2, 5}) {
      if (digit * power >= least) return digit * power;
    }
  }
}

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

}  // namespace

// The opening is written at once, so that a full disk does not wait for the end of the run to show.
Timeline::Timeline(int nodes, Selection selection, Sink sink)
    : selection_(std::move(selection)),
      sink_(std::move(sink)),
      tracker_(nodes, [this](const profile::Spell& spell) { count(spell); }),
      lanes_(nodes, Lane(kColumns)),
      begin_(selection_.first_cycle),
      end_(begin_) {
  for (int node = 0; node < nodes; ++node) {
    if (selection_.has_element(lpe_name(node))) shown_.push_back(node);
  }
  sink_(
      fmt::format("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" "
                  "viewBox=\"0 0 {0} {1}\" font-family=\"sans-serif\" font-size=\"12\">\n"
                  "<title>What each LPE does over time</title>\n"
                  "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
                  kPictureWidth, bottom() + kAxisHeight));
}

RtlOptions Timeline::rtl_options() {
  RtlOptions options;
  options.watcher = this;
  options.observer = [this](const Transfer& transfer) { tracker_.observe(transfer); };
  return options;
}

void Timeline::close() {
  tracker_.report_until(cycles_);
  sink_(draw_legend());
  Lane sum(kColumns);
  for (const Lane& lane : lanes_) {
    for (std::size_t at = 0; at < kColumns; ++at) add_column(sum[at], lane[at]);
  }
  sink_(text_at(kLeft - 6, kSumTop + kSumHeight / 2 + 4, "end", "all LPEs"));
  sink_(draw_lane("all", sum, kSumTop, kSumHeight));

  const int pitch = lane_height() + 1;
  std::size_t lanes_to_a_label = 1;
  while (static_cast<int>(lanes_to_a_label) * pitch < kTextHeight) lanes_to_a_label *= 2;
  for (std::size_t row = 0; row < shown_.size(); ++row) {
    const std::string name = lpe_name(shown_[row]);
    const int top = kLanesTop + static_cast<int>(row) * pitch;
    if (row % lanes_to_a_label == 0) sink_(text_at(kLeft - 6, top + pitch / 2 + 4, "end", name));
    sink_(draw_lane(name, lanes_[shown_[row]], top, lane_height()));
  }
  sink_(draw_axis() + "</svg>\n");
}

void Timeline::clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  cycles_ = cycle + 1;
  tracker_.clocked(cycle, node, events);
}

void Timeline::phase_begins(std::uint64_t cycle, pkg::Phase phase) {
  tracker_.phase_begins(cycle, phase);
}

void Timeline::marking_changes(std::uint64_t cycle, Marking marking) {
  tracker_.marking_changes(cycle, marking);
}

// Unless a window asks for it, the reading of the program is left out.
void Timeline::evaluation_begins() {
  if (std::exchange(is_evaluating_, true) || has_window(selection_)) return;
  begin_ = end_ = cycles_;
  column_cycles_ = 1;
  for (Lane& lane : lanes_) lane = Lane(kColumns);
}

void Timeline::count(const profile::Spell& spell) {
  std::uint64_t from = std::max(spell.begin, begin_);
  const std::uint64_t to = std::min(spell.end - 1, selection_.last_cycle) + 1;
  if (from >= to) return;
  end_ = std::max(end_, to);
  while (end_ - begin_ > kColumns * column_cycles_) widen_columns();
  while (from < to) {
    const std::uint64_t column = (from - begin_) / column_cycles_;
    const std::uint64_t next = std::min(to, begin_ + (column + 1) * column_cycles_);
    lanes_[spell.node][column][spell.activity] += next - from;
    from = next;
  }
}

void Timeline::widen_columns() {
  column_cycles_ *= 2;
  for (Lane& lane : lanes_) {
    Lane wider(kColumns);
    for (std::size_t at = 0; at < kColumns; ++at) add_column(wider[at / 2], lane[at]);
    lane = std::move(wider);
  }
}

int Timeline::lane_height() const {
  return std::clamp(288 / std::max(static_cast<int>(shown_.size()), 1), 3, 32);
}

int Timeline::bottom() const {
  return kLanesTop + static_cast<int>(shown_.size()) * (lane_height() + 1);
}

double Timeline::x_of(std::uint64_t cycle) const {
  const auto span = static_cast<double>(std::max<std::uint64_t>(end_ - begin_, 1));
  return kLeft + kPlotWidth * static_cast<double>(cycle - begin_) / span;
}

// In each column the activities are stacked by their shares. Each is drawn from the foot of the
// lane, over those above it, in units of a column and a pixel.
std::string Timeline::draw_lane(const std::string& name, const Lane& lane, int top,
                                int height) const {
  Column sum{};
  for (const Column& column : lane) add_column(sum, column);
  if (total_of(sum) == 0) return "";
  std::string shares;
  std::string shapes;
  for (int activity = 0; activity < profile::kActivityCount; ++activity) {
    if (sum.at(activity) == 0) continue;
    const Paint& paint = kPaints.at(activity);
    shares += fmt::format("\n{}: {} cycles", paint.name, with_commas(sum.at(activity)));
    std::string outline;
    std::uint64_t level = 0;
    for (std::size_t at = 0; at < kColumns && total_of(lane[at]) != 0; ++at) {
      const Column& column = lane[at];
      const std::uint64_t below =
          std::accumulate(column.begin(), column.begin() + activity + 1, std::uint64_t{0});
      const std::uint64_t next = (below * height + total_of(column) / 2) / total_of(column);
      if (std::exchange(level, next) != next) outline += fmt::format("H{}V{}", at, next);
    }
    const double columns = static_cast<double>(end_ - begin_) / static_cast<double>(column_cycles_);
    shapes.insert(0, fmt::format("<path fill=\"{}\" d=\"M0 0{}H{:.2f}V0z\"/>\n", paint.colour,
                                 outline, columns));
  }
  return fmt::format(
      "<g id=\"{0}\" transform=\"translate({1} {2}) scale({3:.5f} -1)\" "
      "shape-rendering=\"crispEdges\">\n<title>{0}{4}</title>\n{5}</g>\n",
      name, kLeft, top + height, x_of(begin_ + column_cycles_) - kLeft, shares, shapes);
}

std::string Timeline::draw_axis() const {
  const int y = bottom() + 2;
  const double middle = kLeft + kPlotWidth / 2.0;
  if (end_ == begin_) return text_at(middle, y + 36, "middle", "no cycles to show");
  std::string svg = text_at(middle, y + 36, "middle", "cycle");
  std::string rules = fmt::format("M{} {}h{}", kLeft, y, kPlotWidth);
  const std::uint64_t step = round_step((end_ - begin_ + 7) / 8);
  for (std::uint64_t cycle = (begin_ + step - 1) / step * step; cycle <= end_; cycle += step) {
    rules += fmt::format("M{:.1f} {}v5", x_of(cycle), y);
    svg += text_at(x_of(cycle), y + 18, "middle", with_commas(cycle));
  }
  return svg + fmt::format("<path stroke=\"#444\" d=\"{}\"/>\n", rules);
}

}  // namespace limp::observe
