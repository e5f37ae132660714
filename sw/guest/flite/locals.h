// The Daisy formals of a translation. Each has a name of its own, so code can be moved under other
// formals without being captured.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sw/guest/daisy_text.h"

namespace limp::guest::flite {

// Where an F-lite variable is: a formal, or a path of heads and tails from one.
struct Place {
  std::string text;
  std::size_t formal = 0;
};

class Locals {
 public:
  // A point in the translation, from which to ask what has been used.
  struct Mark {
    std::size_t formals;
    std::size_t uses;
  };

  Place fresh(const std::string& hint) {
    names_.push_back(local_name(hint) + "-" + std::to_string(names_.size()));
    return {names_.back(), names_.size() - 1};
  }

  [[nodiscard]] const std::string& name(std::size_t formal) const { return names_[formal]; }
  void note_use(std::size_t formal) { uses_.push_back(formal); }
  const std::string& use(const Place& place) {
    note_use(place.formal);
    return place.text;
  }

  [[nodiscard]] Mark mark() const { return {names_.size(), uses_.size()}; }
  // The formals from before the mark that have been used since.
  [[nodiscard]] std::set<std::size_t> free_since(const Mark& mark) const {
    std::set<std::size_t> formals;
    for (std::size_t at = mark.uses; at < uses_.size(); ++at) {
      if (uses_[at] < mark.formals) formals.insert(uses_[at]);
    }
    return formals;
  }

 private:
  std::vector<std::string> names_;
  std::vector<std::size_t> uses_;
};

}  // namespace limp::guest::flite
