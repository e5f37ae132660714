#include "sw/fpga/placer/annealer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <stdexcept>

#include "sw/fpga/placer/cost.h"

namespace limp::placer {
namespace {

// In tiles of wire. Any hotter, and the sketch would melt.
constexpr float kFirstTemperature = 3.5F;
constexpr float kLastTemperature = 0.8F;
// In the last steps the placement only flickers, and the fastest of them is kept.
constexpr float kLastSteps = 0.1F;

constexpr int kSweepsInAStep = 3;
// In tiles. Block RAMs and multipliers lie in rows that are far apart.
constexpr int kReach = 2;
constexpr int kReachOfBlocks = 26;
// One move in this many is to beside a connected cell.
constexpr unsigned kDirected = 4;

Point shifted(Point at, int dx, int dy) {
  return {static_cast<std::int16_t>(at.x + dx), static_cast<std::int16_t>(at.y + dy)};
}

class Annealer {
 public:
  Annealer(const Problem& problem, const Sketch& sketch, std::uint32_t seed)
      : problem_(problem),
        random_(seed),
        grid_(problem),
        sites_(problem.units.size()),
        cost_(problem, legalize(sketch)) {}

  Review review() { return cost_.review(); }

  void sweep(float temperature) {
    for (int unit = 0; unit < static_cast<int>(sites_.size()); ++unit) {
      if (problem_.units[unit].turns != 0 && propose(unit) && rearrange()) judge(temperature);
    }
  }

  const std::vector<Site>& sites() const { return sites_; }

 private:
  struct Move {
    int unit;
    Site to;
  };

  // The standard distributions differ from one library to another.
  unsigned below(std::size_t limit) { return (random_() - 1) * limit >> 31; }

  Point near(Point at, int reach) {
    const int side = 2 * reach + 1;
    const int choice = static_cast<int>(below(side * side));
    return shifted(at, choice % side - reach, choice / side - reach);
  }

  // Puts the units near their places in the sketch, the largest first, and returns where each cell
  // is.
  std::vector<Point> legalize(const Sketch& sketch) {
    for (std::int16_t y = 0; y < problem_.height; ++y) {
      for (std::int16_t x = 0; x < problem_.width; ++x) {
        for (int slot = 0; slot < kSlots; ++slot) {
          if ((problem_.slots[problem_.tile({x, y})] >> slot & 1) != 0)
            homes_[slot].push_back({x, y});
        }
      }
    }
    std::vector<int> order(sites_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto size = [this](int u) { return problem_.units[u].end - problem_.units[u].first; };
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return size(a) > size(b); });
    std::vector<Point> places(problem_.cells.size());
    for (const int u : order) {
      const Unit& unit = problem_.units[u];
      sites_[u] = unit.turns == 0 ? Site{unit.start, 0} : settle(unit, sketch[0][u], sketch[1][u]);
      for (int c = unit.first; c < unit.end; ++c) places[c] = place_of(c, sites_[u]);
    }
    return places;
  }

  // Takes the nearest free site.
  Site settle(const Unit& unit, float x, float y) {
    const Point middle{static_cast<std::int16_t>(x), static_cast<std::int16_t>(y)};
    const Point aim = shifted(middle, -problem_.cells[unit.end - 1].dx / 2, 0);
    for (int tiles = 0; tiles < problem_.width + problem_.height; ++tiles) {
      for (int dx = -tiles; dx <= tiles; ++dx) {
        for (const int dy : {std::abs(dx) - tiles, tiles - std::abs(dx)}) {
          for (Site site{shifted(aim, dx, dy), 0}; site.turn < unit.turns; ++site.turn) {
            if (grid_.has(unit, site) && grid_.put(unit, site)) return site;
          }
        }
      }
    }
    throw std::runtime_error("the design does not fit the chip");
  }

  Point place_of(int cell, Site site) const { return shifted(site.at, problem_.cells[cell].dx, 0); }

  Point destination(int u) {
    const Unit& unit = problem_.units[u];
    const std::vector<Point>& homes = homes_[problem_.cells[unit.first].slot];
    if (is_block(problem_.cells[unit.first].slot)) {
      for (;;) {
        const Point at = homes[below(homes.size())];
        if (distance(at, sites_[u].at) <= kReachOfBlocks) return at;
      }
    }
    if (below(kDirected) != 0) return near(sites_[u].at, kReach);
    const int cell = unit.first + static_cast<int>(below(unit.end - unit.first));
    return near(shifted(cost_.neighbour(cell, random_()), -problem_.cells[cell].dx, 0), 1);
  }

  // Moves a unit somewhere, and whatever is there the opposite way.
  bool propose(int u) {
    const Unit& unit = problem_.units[u];
    const Site from = sites_[u];
    const Site to{destination(u), static_cast<int>(below(unit.turns))};
    if (!grid_.has(unit, to)) return false;
    moves_.assign(1, {u, to});
    for (int c = unit.first; c < unit.end; ++c) {
      const int occupant = grid_.occupant(problem_.cells[c], to);
      if (occupant == Grid::kFree) continue;
      const int other = problem_.cells[occupant].unit;
      const auto is_other = [other](const Move& move) { return move.unit == other; };
      if (std::any_of(moves_.begin(), moves_.end(), is_other)) continue;
      const Site back{shifted(sites_[other].at, from.at.x - to.at.x, from.at.y - to.at.y),
                      sites_[other].turn + from.turn - to.turn};
      const Unit& displaced = problem_.units[other];
      if (displaced.turns < unit.turns) return false;
      if (back.turn < 0 || back.turn >= displaced.turns || !grid_.has(displaced, back))
        return false;
      moves_.push_back({other, back});
    }
    return true;
  }

  // Makes the moves in the grid, if they are legal.
  bool rearrange() {
    for (const Move& move : moves_) grid_.take(problem_.units[move.unit], sites_[move.unit]);
    for (std::size_t made = 0; made < moves_.size(); ++made) {
      if (grid_.put(problem_.units[moves_[made].unit], moves_[made].to)) continue;
      restore(made);
      return false;
    }
    return true;
  }

  void restore(std::size_t made) {
    for (std::size_t m = 0; m < made; ++m) grid_.take(problem_.units[moves_[m].unit], moves_[m].to);
    for (const Move& move : moves_) grid_.put(problem_.units[move.unit], sites_[move.unit]);
  }

  // Keeps the moves or takes them back.
  void judge(float temperature) {
    float change = 0;
    for (const Move& move : moves_) {
      const Unit& unit = problem_.units[move.unit];
      for (int c = unit.first; c < unit.end; ++c) change += cost_.move(c, place_of(c, move.to));
    }
    constexpr unsigned kOdds = 1U << 24;
    if (change <= 0 || static_cast<float>(below(kOdds)) < kOdds * std::exp(-change / temperature)) {
      for (const Move& move : moves_) sites_[move.unit] = move.to;
      return;
    }
    for (const Move& move : moves_) {
      const Unit& unit = problem_.units[move.unit];
      for (int c = unit.first; c < unit.end; ++c) cost_.shift(c, place_of(c, sites_[move.unit]));
    }
    restore(moves_.size());
  }

  const Problem& problem_;
  std::minstd_rand random_;
  Grid grid_;
  std::array<std::vector<Point>, kSlots> homes_;  // the tiles that have each slot
  std::vector<Site> sites_;
  Cost cost_;
  std::vector<Move> moves_;
};

}  // namespace

std::vector<Site> anneal(const Problem& problem, const Sketch& sketch, int steps,
                         std::uint32_t seed, std::ostream& log) {
  constexpr int kLines = 20;
  Annealer annealer(problem, sketch, seed);
  std::vector<Site> best = annealer.sites();
  float least_period = std::numeric_limits<float>::max();
  for (int step = 1; step <= steps; ++step) {
    const float progress = static_cast<float>(step) / static_cast<float>(steps);
    const Review review = annealer.review();
    if (progress > 1 - kLastSteps && review.period < least_period) {
      least_period = review.period;
      best = annealer.sites();
    }
    if (step * kLines / steps != (step - 1) * kLines / steps) {
      log << fmt::format("step {}: {:.1f} ns, {} tiles of wire, at most {:.0f} across a tile", step,
                         review.period, review.wire, review.most_crossings)
          << '\n'
          << std::flush;
    }
    const float cooling = std::pow(kLastTemperature / kFirstTemperature, progress);
    for (int sweep = 0; sweep < kSweepsInAStep; ++sweep)
      annealer.sweep(kFirstTemperature * cooling);
  }
  return best;
}

}  // namespace limp::placer
