// Tarjan's strongly connected components, with a stack of its own since a chain may be long.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

namespace limp::guest {

// Calls `found` on each component that the roots lead to, after those that it leads to.
template <typename Node, typename Successors, typename Found>
void for_each_component(const std::vector<Node>& roots, Successors successors, Found found) {
  constexpr std::size_t kClosed = ~std::size_t{0};
  struct Visit {
    Node node;
    std::size_t place;   // in `open`
    std::size_t lowest;  // the earliest place that it reaches
    std::size_t next = 0;
  };
  std::vector<Node> open;
  std::vector<Visit> path;
  std::map<Node, std::size_t> places;
  const auto reach = [&](const Node& node) {
    const auto [place, is_new] = places.emplace(node, open.size());
    if (is_new) {
      open.push_back(node);
      path.push_back({node, place->second, place->second});
    } else if (!path.empty()) {
      path.back().lowest = std::min(path.back().lowest, place->second);
    }
  };
  for (const Node& root : roots) {
    for (reach(root); !path.empty();) {
      const Visit visit = path.back();
      if (const auto& others = successors(visit.node); visit.next < others.size()) {
        reach(others[path.back().next++]);
        continue;
      }
      path.pop_back();
      if (visit.lowest < visit.place) {
        path.back().lowest = std::min(path.back().lowest, visit.lowest);
        continue;
      }
      const std::vector<Node> component(open.begin() + static_cast<std::ptrdiff_t>(visit.place),
                                        open.end());
      open.resize(visit.place);
      for (const Node& member : component) places[member] = kClosed;
      found(component);
    }
  }
}

}  // namespace limp::guest
