// A link between two elements, and the random stalls that shake races out of a run.
#pragma once

#include <algorithm>
#include <optional>
#include <random>

#include "systemc/fast/clock_domain.h"
#include "systemc/host/hardware.h"

namespace limp::fast {

class Link {
 public:
  Link(ClockDomain& domain, const UpSocket& lower, const DownSocket& upper)
      : domain_(&domain),
        up_{lower.out, upper.in, &domain.seat_of(*upper.owner), true},
        down_{upper.out, lower.in, &domain.seat_of(*lower.owner), false} {}

  // Leaves the link to the clock domain, which carries it whenever one of its ends is clocked.
  void attach() {
    domain_->attach(*down_.reader->element, up_);
    domain_->attach(*up_.reader->element, down_);
    is_attached_ = true;
  }

  // In place of attach(), once a cycle. A refused message is hidden from its receiver, and the
  // receiver's readiness from its sender.
  void carry_with_stalls(std::mt19937& random, unsigned percent) const {
    Wire::Words up{};
    Wire::Words down{};
    std::copy_n(up_.source, pkg::Up::kWords, up.begin());
    std::copy_n(down_.source, pkg::Down::kWords, down.begin());
    if (is_set(up.data(), pkg::Up::kValidAt) && random() % 100 < percent) {
      pkg::set_bits(up.data(), pkg::Up::kValidAt, 1, 0);
      pkg::set_bits(down.data(), pkg::Down::kReadyAt, 1, 0);
    }
    if (is_set(down.data(), pkg::Down::kValidAt) && random() % 100 < percent) {
      pkg::set_bits(down.data(), pkg::Down::kValidAt, 1, 0);
      pkg::set_bits(up.data(), pkg::Up::kReadyAt, 1, 0);
    }
    domain_->deliver(up_, up.data());
    domain_->deliver(down_, down.data());
  }

  [[nodiscard]] Crossing crossing() const {
    // An attached wire's sink may be waiting for its mail.
    const unsigned* up = is_attached_ ? up_.source : up_.sink;
    const unsigned* down = is_attached_ ? down_.source : down_.sink;
    return {message<pkg::Up, pkg::Down>(up, down), message<pkg::Down, pkg::Up>(down, up)};
  }

 private:
  static bool is_set(const unsigned* words, int at) { return pkg::get_bits(words, at, 1) != 0; }

  template <typename Forth, typename Back>
  static std::optional<pkg::Message> message(const unsigned* forth, const unsigned* back) {
    if (!is_set(forth, Forth::kValidAt) || !is_set(back, Back::kReadyAt)) return {};
    return pkg::Message::unpack(forth, Forth::kMessageAt);
  }

  ClockDomain* domain_;
  Wire up_;
  Wire down_;
  bool is_attached_ = false;
};

}  // namespace limp::fast
