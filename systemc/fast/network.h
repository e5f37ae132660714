// The banyan's REs and links under the fast kernel.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "systemc/fast/clock_domain.h"
#include "systemc/fast/link.h"
#include "systemc/wiring.h"

namespace limp::fast {

class Network {
 public:
  // Adds to the domain the owners of the sockets, the LPEs' and then the LSEs', and then the REs.
  Network(ClockDomain& domain, ElementFactory& factory, std::uint32_t seed,
          const std::vector<UpSocket>& lpes, const std::vector<DownSocket>& lses);

  // By their numbers in Wiring. They are not yet attached.
  [[nodiscard]] std::vector<Link>& links() { return links_; }
  [[nodiscard]] const Link& lpe_link(int node) const { return links_[Wiring::link_of_lpe(node)]; }
  [[nodiscard]] const Link& lse_link(int node) const { return links_[lse_links_[node]]; }

 private:
  std::vector<std::unique_ptr<Re>> res_;
  std::vector<Link> links_;
  std::vector<int> lse_links_;
};

}  // namespace limp::fast
