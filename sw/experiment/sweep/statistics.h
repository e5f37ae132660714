// The statistics of `limp run` as columns, whatever keys they have.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace limp::experiment {

using Fields = std::vector<std::pair<std::string, std::string>>;

// An object gives a total and its members, as `messages` and `messages.rsvp`. An array of elements
// gives each member's sum, and its largest over its mean, as `lse.allocations` and
// `lse.allocations.imbalance`. There are none if the text is not whole.
Fields flatten_statistics(const std::string& json);

}  // namespace limp::experiment
