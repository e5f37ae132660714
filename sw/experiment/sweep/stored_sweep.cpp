#include "sw/experiment/sweep/stored_sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sw/experiment/csv.h"
#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

constexpr const char* kWaysOut = "name another file with --csv, or discard its rows with --restart";
constexpr std::size_t kLongestShown = 200;

bool is_blank(const Row& row) {
  return join(row, "").find_first_not_of(" \t") == std::string::npos;
}

bool ends_in_digest(const std::string& line) {
  const std::string last = split(split(line, ',').back(), '\r').front();
  return last.size() == Digest().hex().size() &&
         last.find_first_not_of("0123456789abcdef") == std::string::npos;
}

}  // namespace

Words cells_of(const Point& point) {
  Words cells;
  for (const std::string& value : point) cells.push_back(inert_cell(as_utf8(value)));
  return cells;
}

StoredSweep::StoredSweep(std::string path, std::string_view text)
    : path_(std::move(path)), body_(text) {
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  if (body_.substr(0, kByteOrderMark.size()) == kByteOrderMark) {
    body_.remove_prefix(kByteOrderMark.size());
  }
  std::optional<Words> header = take_csv_row(body_);
  while (header && is_blank(*header)) header = take_csv_row(body_);
  if (header && header->front() == "program" && header->back() == kLimpDigest) {
    header_ = *header;
  } else if (text.find(kLimpDigest) != std::string_view::npos) {
    reject(
        "is not as a sweep wrote it: its first line must be the heading, from program to "
        "limp_digest, with commas between. Save it so, or name another file with --csv");
  } else {
    reject("holds something that no sweep wrote; remove it, or name another file with --csv");
  }
}

void StoredSweep::check_columns(const Grid& grid) const {
  for (const char* name : {kStatus, "ending", "eval_cycles", "program_digest"}) {
    if (std::find(header_.begin(), header_.end(), name) != header_.end()) continue;
    reject(fmt::format("has lost its column {}; {}", name, kWaysOut));
  }
  const Words stored(header_.begin(), std::find(header_.begin(), header_.end(), kStatus));
  Words wanted;
  for (const Axis& axis : grid.axes()) wanted.push_back(axis.column());
  if (stored == wanted) return;
  reject(fmt::format("is of a sweep with other options ({}); give those, {}",
                     printable(join(stored, ", "), kLongestShown), kWaysOut));
}

std::vector<Row> StoredSweep::whole_rows() const {
  std::vector<Row> rows;
  const auto reject_next = [&] {
    reject(fmt::format("is damaged in row {}; remove that row, {}", rows.size() + 1, kWaysOut));
  };
  const std::size_t status = std::find(header_.begin(), header_.end(), kStatus) - header_.begin();
  std::string_view rest = body_;
  while (const std::optional<Row> row = take_csv_row(rest)) {
    if (is_blank(*row)) continue;
    if (row->size() != header_.size()) reject_next();
    if ((*row)[status].find_first_not_of("0123456789") != std::string::npos) {
      reject(fmt::format("has '{}' as the status in row {}; expected a whole number",
                         printable((*row)[status], kLongestShown), rows.size() + 1));
    }
    rows.push_back(*row);
  }

  // What is left lacks only its newline, or was cut short, or is rows that a stray quote swallowed.
  const std::string ended = std::string(rest) + "\n";
  std::string_view last = ended;
  const std::optional<Row> row = take_csv_row(last);
  if (row && row->size() == header_.size() && ends_in_digest(join(*row, ","))) {
    rows.push_back(*row);
  }
  const Words lines = split(rest, '\n');
  if (std::any_of(lines.begin(), lines.end() - 1, ends_in_digest)) reject_next();
  return rows;
}

std::map<std::size_t, Row> StoredSweep::rows_of(const Grid& grid, bool skips_others) const {
  check_columns(grid);
  const std::vector<Row> rows = whole_rows();
  const auto point_in = [&grid](const Row& row) {
    return Words(row.begin(), row.begin() + grid.axes().size());
  };

  // Version 0.1.0 wrote a point's values as they were. One file has one spelling.
  std::map<Words, std::size_t> numbers;
  std::map<Words, std::size_t> plain_numbers;
  for (const Point& point : grid.points()) {
    numbers.emplace(cells_of(point), numbers.size());
    plain_numbers.emplace(point, plain_numbers.size());
  }
  const auto matches = [&](const std::map<Words, std::size_t>& known) {
    return std::count_if(rows.begin(), rows.end(),
                         [&](const Row& row) { return known.count(point_in(row)) != 0; });
  };
  if (matches(plain_numbers) > matches(numbers)) numbers = plain_numbers;

  std::map<std::size_t, Row> found;
  for (const Row& row : rows) {
    const auto known = numbers.find(point_in(row));
    if (known != numbers.end()) {
      found.emplace(known->second, row);
    } else if (!skips_others) {
      reject(fmt::format("has a point outside this grid, {}; show the others with --no-run, {}",
                         grid.describe(point_in(row)), kWaysOut));
    }
  }
  return found;
}

void StoredSweep::reject(const std::string& reason) const {
  throw Failure(kExitBadInput, path_ + " " + reason);
}

}  // namespace limp::experiment
