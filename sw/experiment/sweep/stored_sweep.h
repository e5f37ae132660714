// Reads the CSV of a sweep, whichever limp wrote it.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sw/experiment/sweep/grid.h"

namespace limp::experiment {

// Its cells as the file has them. It begins with its point.
using Row = Words;

// The column after the point's.
constexpr const char* kStatus = "status";
// The last column, by which a sweep's file is known.
constexpr const char* kLimpDigest = "limp_digest";

// How a row spells the point. No two points have one spelling.
Words cells_of(const Point& point);

class StoredSweep {
 public:
  // The text must outlive this. Throws Failure unless it has a sweep's heading.
  StoredSweep(std::string path, std::string_view text);

  [[nodiscard]] const Words& header() const { return header_; }
  // By the points' numbers, and without a last row that was cut short. Throws Failure if the file
  // is damaged, has other axes or, unless those are skipped, has points outside the grid.
  [[nodiscard]] std::map<std::size_t, Row> rows_of(const Grid& grid, bool skips_others) const;

 private:
  void check_columns(const Grid& grid) const;
  [[nodiscard]] std::vector<Row> whole_rows() const;
  [[noreturn]] void reject(const std::string& reason) const;

  std::string path_;
  Words header_;
  std::string_view body_;
};

}  // namespace limp::experiment
