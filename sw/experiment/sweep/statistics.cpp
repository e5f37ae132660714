#include "sw/experiment/sweep/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <nlohmann/json.hpp>

namespace limp::experiment {
namespace {

using Json = nlohmann::ordered_json;

std::string text_of(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "on" : "off";
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

std::uint64_t count_of(const Json& value) {
  return value.is_number_unsigned() ? value.get<std::uint64_t>() : 0;
}

void add_members(Fields& fields, const std::string& name, const Json& object) {
  std::uint64_t total = 0;
  for (const Json& value : object) total += count_of(value);
  fields.emplace_back(name, std::to_string(total));
  for (const auto& member : object.items()) {
    fields.emplace_back(name + "." + member.key(), text_of(member.value()));
  }
}

void add_elements(Fields& fields, const std::string& name, const Json& elements) {
  if (elements.empty()) return;
  for (const auto& member : elements.front().items()) {
    std::uint64_t sum = 0;
    std::uint64_t largest = 0;
    for (const Json& element : elements) {
      const std::uint64_t count = count_of(element.at(member.key()));
      sum += count;
      largest = std::max(largest, count);
    }
    const double mean = static_cast<double>(sum) / static_cast<double>(elements.size());
    const std::string column = name + "." + member.key();
    fields.emplace_back(column, std::to_string(sum));
    fields.emplace_back(column + ".imbalance",
                        sum == 0 ? "" : text_of(static_cast<double>(largest) / mean));
  }
}

}  // namespace

Fields flatten_statistics(const std::string& json) {
  const Json statistics = Json::parse(json, nullptr, /*allow_exceptions=*/false);
  Fields fields;
  if (!statistics.is_object()) return fields;
  for (const auto& entry : statistics.items()) {
    if (entry.value().is_object()) {
      add_members(fields, entry.key(), entry.value());
    } else if (entry.value().is_array()) {
      add_elements(fields, entry.key(), entry.value());
    } else {
      fields.emplace_back(entry.key(), text_of(entry.value()));
    }
  }
  return fields;
}

}  // namespace limp::experiment
