// A sweep's CSV file, which is also all that is needed to resume it.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sw/experiment/files.h"
#include "sw/experiment/sweep/grid.h"
#include "sw/experiment/sweep/statistics.h"
#include "sw/experiment/sweep/stored_sweep.h"
#include "sw/host/exit_status.h"

namespace limp::experiment {

// The ending of a point that the host failed, not the machine. It is run again on resuming.
constexpr const char* kLost = "lost";

// What becomes of the rows that the file has already.
enum class Resumption {
  kContinue,
  kRerun,    // drops those that failed or are out of date
  kRestart,  // drops all
  kShow,     // keeps those of the grid, and adds none
};

class Results {
 public:
  // Only reads the grid's files.
  explicit Results(const Grid& grid);

  // Reads the rows that the file has, and changes nothing. Throws Failure if it is not this
  // sweep's, or if rows would have to be added to ones that are out of date.
  void open(const std::string& path, Resumption resumption);
  // Whether the rows are only to be shown. The heading is then the file's own.
  [[nodiscard]] bool is_closed() const { return is_closed_; }
  // What has changed since some row was measured, if anything.
  [[nodiscard]] const std::string& change() const { return change_; }
  // Makes the file ready for more rows, from this process alone. Throws Failure.
  void prepare_to_record();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Words& header() const { return header_; }
  [[nodiscard]] const std::string& field(const Row& row, const std::string& column) const;
  [[nodiscard]] bool has_failed(const Row& row) const { return field(row, "status") != "0"; }

  // By the points' numbers in the grid.
  [[nodiscard]] const std::map<std::size_t, Row>& rows() const { return rows_; }
  [[nodiscard]] std::vector<std::size_t> missing_points() const;

  // Of two fields of one name the first counts, and the point's own come before all.
  [[nodiscard]] Row make_row(std::size_t point, const Fields& fields) const;
  [[nodiscard]] Row lost_row(std::size_t point, const std::string& cause) const;
  // The row in the file of a sweep of that point alone, if that is whole and up to date.
  [[nodiscard]] std::optional<Row> read_row(std::size_t point, const std::string& path) const;
  // Whether the point's files are as they were when the sweep began.
  [[nodiscard]] bool is_unchanged(std::size_t point) const;

  // The row is on the disk, and announced on standard error, when this returns.
  void record(std::size_t point, Row row);
  // Puts the rows in the grid's order.
  void sort();

 private:
  void set_header(const Words& header);
  void lock(int flags);
  void load(const StoredSweep& stored, Resumption resumption);
  [[nodiscard]] std::string what_changed(std::size_t point, const Row& row) const;
  [[nodiscard]] std::string text() const;
  void rewrite();
  [[noreturn]] void refuse(const std::string& reason) const;

  const Grid& grid_;
  Words header_;
  std::map<std::string, std::size_t> columns_;
  std::map<std::string, std::string> program_digests_;
  std::optional<Failure> unreadable_;  // matters only if points are to run
  std::string limp_digest_;

  std::string path_;
  Descriptor file_;
  std::map<std::size_t, Row> rows_;
  std::string change_;
  bool is_closed_ = false;
};

}  // namespace limp::experiment
