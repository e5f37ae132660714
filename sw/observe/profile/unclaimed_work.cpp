#include "sw/observe/profile/unclaimed_work.h"

#include <utility>
#include <vector>

namespace limp::profile {

void UnclaimedWork::note_use(Serial user, Serial used) {
  if (user != used && has(used)) accounts_[user].used.insert(used);
}

std::uint64_t UnclaimedWork::claim(Serial process) {
  return has(process) ? take(process, {}).cycles : 0;
}

void UnclaimedWork::keep_only(const std::unordered_set<Serial>& kept) {
  std::unordered_map<Serial, Account> merged;
  for (const Serial process : kept) {
    if (has(process)) merged[process] = take(process, kept);
  }
  accounts_ = std::move(merged);
  for (auto& [process, account] : accounts_) {
    for (auto used = account.used.begin(); used != account.used.end();) {
      used = has(*used) ? std::next(used) : account.used.erase(used);
    }
  }
}

// The sum of its account and of those that it leads to, short of any that are spared.
UnclaimedWork::Account UnclaimedWork::take(Serial process,
                                           const std::unordered_set<Serial>& spared) {
  Account sum;
  for (std::vector<Serial> reached = {process}; !reached.empty();) {
    const auto entry = accounts_.extract(reached.back());
    reached.pop_back();
    if (!entry) continue;
    sum.cycles += entry.mapped().cycles;
    for (const Serial used : entry.mapped().used) {
      if (spared.count(used) != 0) {
        sum.used.insert(used);
      } else {
        reached.push_back(used);
      }
    }
  }
  return sum;
}

}  // namespace limp::profile
