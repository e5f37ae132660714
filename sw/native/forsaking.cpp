// Processes are weighed by the strand: one that nothing waits for, the one that it waits for, and
// so on. A loser that recurses through suspensions is then one large holder, not many small ones.
// A fern's prober waits for no one element, so the losers of an inner race are weighed apart.
#include "sw/native/forsaking.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <unordered_set>

#include "sw/native/holdings.h"

namespace limp::native {
namespace {

// Less than this share of a store is too little to tell a loser by.
constexpr std::uint64_t kTellingShare = 32;

bool may_be_forsaken(const Record& process) {
  return process.standing == Standing::kStarted && process.prober == nullptr &&
         process.demand != pkg::kNeeded;
}

std::uint64_t sum_of(const std::vector<std::uint64_t>& amounts) {
  return std::accumulate(amounts.begin(), amounts.end(), std::uint64_t{0});
}

std::uint64_t largest(const Holdings::Amounts& strands) {
  std::uint64_t most = 0;
  for (const auto& strand : strands) most = std::max(most, sum_of(strand));
  return most;
}

// Others may be waiting for the far end of a strand, so only as much of it goes as holds half.
// Returns what that held.
std::uint64_t cut(Core& core, const std::vector<Record*>& strand,
                  const std::vector<std::uint64_t>& amounts) {
  const std::uint64_t all = sum_of(amounts);
  std::uint64_t freed = 0;
  for (std::size_t i = 0; i < strand.size() && (all == 0 || 2 * freed < all); ++i) {
    strand[i]->standing = Standing::kForsaken;
    strand[i]->link = &core.outermost;
    strand[i]->resume = make_resume(kSiteConverge, 0);
    freed += amounts[i];
  }
  return freed;
}

}  // namespace

bool Forsaking::forsake(const std::vector<Record*>& roots, Store store) {
  const Strands strands = find_strands();
  if (strands.empty()) return false;

  const Holdings holdings(core_, storage_, store, roots, strands);
  const std::uint64_t capacity =
      store == Store::kCells ? storage_.cell_count() : storage_.record_count();
  // Otherwise losers that hold one growing list between them would outlast the winner.
  const bool is_telling = largest(holdings.alone()) * kTellingShare >= capacity;
  const Holdings::Amounts& amounts = is_telling ? holdings.alone() : holdings.reached_first();

  std::vector<std::pair<std::uint64_t, std::size_t>> ranking;
  ranking.reserve(strands.size());
  for (std::size_t i = 0; i < strands.size(); ++i) ranking.emplace_back(sum_of(amounts[i]), i);
  std::sort(ranking.rbegin(), ranking.rend());

  // Holders of about one size go together, which saves a collection for each.
  std::uint64_t freed = 0;
  for (const auto& [amount, strand] : ranking) {
    if (freed >= storage_.shortfall(store) || 2 * amount < ranking.front().first) break;
    freed += cut(core_, strands[strand], amounts[strand]);
  }
  return true;
}

Record* Forsaking::awaited_by(const Record& process) const {
  const Word home = awaited_[process.index];
  if (home == kEmpty || !storage_.survived(home) || !is_suspended(core_.field(home))) {
    return nullptr;
  }
  return core_.suspension(core_.field(home));
}

Strands Forsaking::find_strands() const {
  std::unordered_set<const Record*> left;
  std::unordered_set<const Record*> awaited;
  for (const Record* process : storage_.started()) {
    if (!may_be_forsaken(*process)) continue;
    left.insert(process);
    awaited.insert(awaited_by(*process));
  }

  Strands strands;
  // The second pass finds those that wait in a ring.
  for (const bool may_be_awaited : {false, true}) {
    for (Record* process : storage_.started()) {
      if (left.count(process) == 0 || (!may_be_awaited && awaited.count(process) != 0)) continue;
      std::vector<Record*>& strand = strands.emplace_back();
      for (; left.erase(process) != 0; process = awaited_by(*process)) strand.push_back(process);
    }
  }
  return strands;
}

}  // namespace limp::native
