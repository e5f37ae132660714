#include "sw/experiment/sweep/results.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <iostream>

#include "sw/experiment/csv.h"
#include "sw/experiment/subprocess.h"
#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

namespace fs = std::filesystem;

constexpr const char* kProgramDigest = "program_digest";

}  // namespace

Results::Results(const Grid& grid) : grid_(grid), limp_digest_(digest_of_files({kThisProgram})) {
  Words names;
  for (const Axis& axis : grid.axes()) names.push_back(axis.column());
  const auto add = [&names](const std::string& name) {
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  };
  for (const char* name : {kStatus, "ending", "cause", "output", "eval_cycles"}) add(name);
  for (const auto& field : flatten_statistics(grid.command().blank_statistics)) add(field.first);
  for (const char* name : {"output_digest", kProgramDigest, kLimpDigest}) add(name);
  set_header(names);

  for (const std::string& program : grid.axes().front().values) {
    std::string& digest = program_digests_[program];
    try {
      digest = digest_of_files(grid.files(program));
    } catch (const Failure& failure) {
      if (!unreadable_) unreadable_ = failure;
    }
  }
}

void Results::set_header(const Words& header) {
  header_ = header;
  columns_.clear();
  for (std::size_t at = 0; at < header.size(); ++at) columns_.emplace(header[at], at);
}

void Results::open(const std::string& path, Resumption resumption) {
  path_ = path;
  is_closed_ = resumption == Resumption::kShow;
  lock(O_RDWR | O_APPEND);
  if (file_.number() < 0) lock(O_RDONLY);
  if (file_.number() < 0 && (errno != ENOENT || is_closed_)) {
    refuse(fmt::format("cannot be read: {}", std::strerror(errno)));
  }
  const std::string text = file_.number() < 0 ? "" : file_.contents();
  // Anything less is a heading that was cut short.
  if (csv_line(header_).compare(0, text.size(), text) != 0) {
    const StoredSweep stored(path_, text);
    if (resumption != Resumption::kRestart) load(stored, resumption);
  }
  if (unreadable_ && !is_closed_) throw Failure(*unreadable_);
}

void Results::prepare_to_record() {
  if (file_.number() < 0 || (fcntl(file_.number(), F_GETFL) & O_ACCMODE) != O_RDWR) {
    file_ = Descriptor();
    lock(O_RDWR | O_APPEND | O_CREAT);
    if (file_.number() < 0) refuse(fmt::format("cannot be written: {}", std::strerror(errno)));
    if (!file_.contents().empty()) refuse("is being written by another sweep");
  }
  sort();
}

// If the file cannot be opened, errno says why.
void Results::lock(int flags) {
  // A sweep that rewrites the file puts another in its place.
  while (!file_.is(path_)) {
    std::error_code ignored;
    if (path_ == "-" || (fs::exists(path_, ignored) && !fs::is_regular_file(path_, ignored))) {
      refuse("is not a plain file, which --csv must be for the sweep to resume");
    }
    file_ = Descriptor();
    file_ = Descriptor(::open(path_.c_str(), flags | O_CLOEXEC, DEFFILEMODE));
    if (file_.number() < 0 || is_closed_) return;
    // Some shared file systems have no locks.
    if (flock(file_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      refuse("is being written by another sweep");
    }
  }
}

void Results::load(const StoredSweep& stored, Resumption resumption) {
  rows_ = stored.rows_of(grid_, /*skips_others=*/is_closed_);
  const bool is_finished = rows_.size() == grid_.points().size();
  const Words own_header = header_;
  set_header(stored.header());

  std::map<std::size_t, Row> kept;
  for (const auto& [point, row] : rows_) {
    if (field(row, "ending") == kLost) continue;
    std::string changed = what_changed(point, row);
    if (changed.empty() && header_ != own_header) changed = "its columns";
    if (resumption == Resumption::kRerun && (has_failed(row) || !changed.empty())) continue;
    if (change_.empty()) change_ = changed;
    kept.emplace(point, row);
  }
  const bool is_read_only = (fcntl(file_.number(), F_GETFL) & O_ACCMODE) == O_RDONLY;
  is_closed_ |= is_finished && (!change_.empty() || (is_read_only && kept == rows_));
  if (is_closed_) return;
  if (!change_.empty()) {
    if (unreadable_) throw Failure(*unreadable_);
    refuse(fmt::format(
        "was measured before {} changed, and lacks {} of the points. Show its rows with --no-run, "
        "measure them again with --rerun, or name another file with --csv",
        change_, grid_.points().size() - rows_.size()));
  }
  rows_ = std::move(kept);
  set_header(own_header);
}

std::string Results::what_changed(std::size_t point, const Row& row) const {
  const std::string& program = grid_.points()[point].front();
  if (field(row, kProgramDigest) != program_digests_.at(program)) {
    return printable(join(grid_.files(program), " or "), PATH_MAX);
  }
  return field(row, kLimpDigest) == limp_digest_ ? "" : "limp itself";
}

const std::string& Results::field(const Row& row, const std::string& column) const {
  return row[columns_.at(column)];
}

std::vector<std::size_t> Results::missing_points() const {
  std::vector<std::size_t> missing;
  for (std::size_t point = 0; point < grid_.points().size(); ++point) {
    if (rows_.count(point) == 0) missing.push_back(point);
  }
  return missing;
}

Row Results::make_row(std::size_t point, const Fields& fields) const {
  Row row = cells_of(grid_.points()[point]);
  row.resize(header_.size());
  for (const auto& [name, value] : fields) {
    const auto column = columns_.find(name);
    if (column == columns_.end() || !row[column->second].empty()) continue;
    row[column->second] = inert_cell(value);
  }
  row[columns_.at(kProgramDigest)] = program_digests_.at(grid_.points()[point].front());
  row[columns_.at(kLimpDigest)] = limp_digest_;
  return row;
}

Row Results::lost_row(std::size_t point, const std::string& cause) const {
  return make_row(point, {{"ending", kLost}, {"cause", cause}});
}

std::optional<Row> Results::read_row(std::size_t point, const std::string& path) const {
  const std::string text = read_file(path).value_or("");
  std::string_view rest = text;
  if (take_csv_row(rest) != header_) return std::nullopt;
  std::optional<Row> row = take_csv_row(rest);
  if (!row || row->size() != header_.size()) return std::nullopt;
  const Words cells = cells_of(grid_.points()[point]);
  if (!std::equal(cells.begin(), cells.end(), row->begin())) return std::nullopt;
  const std::string changed = what_changed(point, *row);
  return changed.empty() ? row : lost_row(point, changed + " was not the same where the point ran");
}

bool Results::is_unchanged(std::size_t point) const {
  const std::string& program = grid_.points()[point].front();
  try {
    return digest_of_files(grid_.files(program)) == program_digests_.at(program);
  } catch (const Failure&) {
    return false;
  }
}

void Results::record(std::size_t point, Row row) {
  if (!file_.write(csv_line(row)) || fdatasync(file_.number()) != 0) fail_to("write " + path_);
  const std::string outcome = has_failed(row) ? "failed: " + field(row, "cause")
                                              : "eval_cycles " + field(row, "eval_cycles");
  rows_.emplace(point, std::move(row));
  std::cerr << fmt::format("[{}/{}] {}: {}\n", rows_.size(), grid_.points().size(),
                           grid_.describe(grid_.points()[point]), outcome);
}

void Results::sort() {
  if (!file_.is(path_) || file_.contents() != text()) rewrite();
}

std::string Results::text() const {
  std::string text = csv_line(header_);
  for (const auto& entry : rows_) text += csv_line(entry.second);
  return text;
}

// At every moment the name leads to a whole file, and that is locked.
void Results::rewrite() {
  std::error_code ignored;
  const std::string target = fs::weakly_canonical(fs::absolute(path_), ignored);
  std::string temporary = target + ".XXXXXX";
  Descriptor fresh(mkostemp(temporary.data(), O_APPEND | O_CLOEXEC));
  if (fresh.number() < 0) fail_to("make a file beside " + path_);
  flock(fresh.number(), LOCK_EX | LOCK_NB);
  fs::permissions(temporary, fs::status(file_.path(), ignored).permissions(), ignored);
  if (!fresh.write(text()) || fdatasync(fresh.number()) != 0 ||
      rename(temporary.c_str(), target.c_str()) != 0) {
    const int error = errno;
    unlink(temporary.c_str());
    errno = error;
    fail_to("write " + path_);
  }
  file_ = std::move(fresh);
}

void Results::refuse(const std::string& reason) const {
  throw Failure(kExitBadInput, path_ + " " + reason);
}

}  // namespace limp::experiment
