// The three processes of Johnson's figure 6: alpha, the root, creates beta, and gamma probes it.
#include "firmware/dsi.h"

using dsi::Citation;

namespace {

constexpr int kCell = limp::pkg::kTagFirstData;

// It takes long enough to be coaxed several times.
Citation beta(Citation turns, Citation value) {
  for (int left = dsi::payload(turns); left > 0; --left) dsi::detach();
  return value;
}

Citation gamma(Citation cell, Citation /*unused*/) { return dsi::head(cell); }

}  // namespace

int dsi_main() {
  // The sink starts full of the first LPEs' records; these draw on the others.
  for (int i = 0; i < 40; ++i) {
    dsi::suspend_head(dsi::cons(kCell, dsi::unset(), dsi::nil()), gamma, dsi::nil(), dsi::nil());
  }
  const Citation n = dsi::cons(kCell, dsi::unset(), dsi::unset());
  dsi::suspend_head(n, beta, dsi::numeral(60), dsi::numeral(42));
  const Citation probe = dsi::cons(kCell, dsi::unset(), dsi::unset());
  dsi::suspend_tail(probe, gamma, n, dsi::nil());
  return dsi::payload(dsi::tail(probe));
}
