// The kinds of option, each of which says what is allowed when it refuses a value.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace limp::command {

// Throws Failure.
[[noreturn]] void refuse(const std::string& name, const std::string& text,
                         const std::string& allowed);

// CLI11 would read 010 as octal and wrap -1 around.
std::optional<std::uint64_t> decimal(const std::string& text);

// Of a repeated option, the last one counts.
CLI::Option* add_option(CLI::App& app, const std::string& name, const std::string& placeholder,
                        const std::string& help,
                        const std::function<void(const std::string&)>& take);

void add_path(CLI::App& app, const std::string& name, const std::string& placeholder,
              const std::string& help, std::string& target);

template <typename Target>
void add_number(CLI::App& app, const std::string& name, const std::string& placeholder,
                const std::string& help, Target& target, std::uint64_t least, std::uint64_t most) {
  add_option(app, name, placeholder, help, [=, &target](const std::string& text) {
    const auto value = decimal(text);
    if (!value || *value < least || *value > most) {
      refuse(name, text, fmt::format("a whole number from {} to {}", least, most));
    }
    const std::uint64_t number = *value;
    target = number;
  });
}

template <typename Enum>
void add_choice(CLI::App& app, const std::string& name, const std::string& help, Enum& target,
                const std::vector<std::pair<std::string, Enum>>& choices) {
  std::vector<std::string> names;
  std::string usual;
  for (const auto& [word, value] : choices) {
    names.push_back(word);
    if (value == target) usual = word;
  }
  add_option(app, name, fmt::format("{}", fmt::join(names, "|")),
             fmt::format("{} ({})", help, usual), [=, &target](const std::string& text) {
               const auto found = std::find(names.begin(), names.end(), text);
               if (found == names.end()) {
                 refuse(name, text, fmt::format("{}", fmt::join(names, " or ")));
               }
               target = choices[found - names.begin()].second;
             });
}

}  // namespace limp::command
