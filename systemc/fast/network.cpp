#include "systemc/fast/network.h"

#include "systemc/selection.h"

namespace limp::fast {
namespace {

// The stages near the LPEs join links that share their low bits, and those near the LSEs join links
// that share their high bits. Placing each half by those bits leaves threads few links to share.
double place_of(const Wiring& wiring, int link) {
  const int position = link % wiring.nodes();
  const bool is_near_lpes = 2 * (link / wiring.nodes()) < wiring.stages();
  return static_cast<double>(is_near_lpes ? wiring.reversed(position) : position) / wiring.nodes();
}

}  // namespace

Network::Network(ClockDomain& domain, ElementFactory& factory, std::uint32_t seed,
                 const std::vector<UpSocket>& lpes, const std::vector<DownSocket>& lses) {
  const Wiring wiring(static_cast<int>(lpes.size()));
  std::vector<UpSocket> lower(wiring.links());
  std::vector<DownSocket> upper(wiring.links());
  for (int node = 0; node < wiring.nodes(); ++node) {
    lower[Wiring::link_of_lpe(node)] = lpes[node];
    domain.add(*lpes[node].owner, place_of(wiring, Wiring::link_of_lpe(node)));
  }
  for (int node = 0; node < wiring.nodes(); ++node) {
    const int link = lse_links_.emplace_back(wiring.link_of_lse(node));
    upper[link] = lses[node];
    domain.add(*lses[node].owner, place_of(wiring, link));
  }
  for (int stage = 0; stage < wiring.stages(); ++stage) {
    for (int row = 0; row < wiring.rows(); ++row) {
      Re& re = *res_.emplace_back(factory.re(re_name(stage, row)));
      re.set_seed(wiring.seed_of_re(seed, stage, row));
      domain.add(re, place_of(wiring, wiring.link_below(stage, row, 0)));
      for (int port = 0; port < 2; ++port) {
        upper[wiring.link_below(stage, row, port)] = re.lpe_side(port);
        lower[wiring.link_above(stage, row, port)] = re.lse_side(port);
      }
    }
  }
  for (int link = 0; link < wiring.links(); ++link) {
    links_.emplace_back(domain, lower[link], upper[link]);
  }
}

}  // namespace limp::fast
