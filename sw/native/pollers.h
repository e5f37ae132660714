// The processes that poll (dsi::poll) and have no reason to look again. Each makes one round for
// each piece of news, so the machine falls quiet even if they lend to each other in a ring.
#pragma once

#include <utility>
#include <vector>

#include "sw/native/core.h"

namespace limp::native {

class Pollers {
 public:
  // Returns false if the round could only find what the last one did.
  bool begin_round(Record& process) {
    if (process.up_to_date) return false;
    process.polling = Polling::kInRound;
    process.up_to_date = true;
    up_to_date_.push_back(&process);
    return true;
  }

  bool await_news() const { return !up_to_date_.empty(); }

  void announce_news() {
    if (await_news()) woken_ = true;
    for (Record* process : up_to_date_) process->up_to_date = false;
    up_to_date_.clear();
  }

  // Whether any has had news since the last call.
  bool take_wakeup() { return std::exchange(woken_, false); }

 private:
  std::vector<Record*> up_to_date_;
  bool woken_ = false;
};

}  // namespace limp::native
