#include "sw/experiment/csv.h"

namespace limp::experiment {

std::string inert_cell(const std::string& text) {
  constexpr std::string_view kFormulaStarts = "=+-@\t\r\n";
  const std::size_t first = text.find_first_not_of('\'');
  if (first == std::string::npos || number(text)) return text;
  return kFormulaStarts.find(text[first]) == std::string_view::npos ? text : "'" + text;
}

std::string csv_line(const Words& fields) {
  Words written = fields;
  for (std::string& field : written) {
    if (field.find_first_of(",\"\r\n") == std::string::npos) continue;
    field = '"' + join(split(field, '"'), "\"\"") + '"';
  }
  return join(written, ",") + "\n";
}

std::optional<Words> take_csv_row(std::string_view& text) {
  Words fields(1);
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '"') {
      if (!is_quoted && at > 0 && text[at - 1] == '"') fields.back() += '"';
      is_quoted = !is_quoted;
    } else if (!is_quoted && byte == '\n') {
      text.remove_prefix(at + 1);
      return fields;
    } else if (!is_quoted && byte == ',') {
      fields.emplace_back();
    } else if (is_quoted || byte != '\r') {
      fields.back() += byte;
    }
  }
  return std::nullopt;
}

}  // namespace limp::experiment
