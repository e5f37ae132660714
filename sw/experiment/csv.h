// Comma-separated values, quoted as in RFC 4180.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sw/experiment/text.h"

namespace limp::experiment {

// Puts an apostrophe before text that a spreadsheet would take for a formula. Such text that has
// apostrophes already gains one too, so that no two texts give one cell.
std::string inert_cell(const std::string& text);

// With its newline.
std::string csv_line(const Words& fields);

// Removes the first row from the text. Leaves the text alone if that row has no end.
std::optional<Words> take_csv_row(std::string_view& text);

}  // namespace limp::experiment
