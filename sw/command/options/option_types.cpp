#include "sw/command/options/option_types.h"

#include <charconv>

#include "sw/host/exit_status.h"

namespace limp::command {

void refuse(const std::string& name, const std::string& text, const std::string& allowed) {
  throw Failure(kExitBadInput, fmt::format("{} {}: expected {}", name, text, allowed));
}

std::optional<std::uint64_t> decimal(const std::string& text) {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

CLI::Option* add_option(CLI::App& app, const std::string& name, const std::string& placeholder,
                        const std::string& help,
                        const std::function<void(const std::string&)>& take) {
  return app.add_option_function(name, take, help)->type_name(placeholder)->take_last();
}

void add_path(CLI::App& app, const std::string& name, const std::string& placeholder,
              const std::string& help, std::string& target) {
  add_option(app, name, placeholder, help, [name, &target](const std::string& text) {
    if (text.empty()) refuse(name, "''", "the name of a file");
    target = text;
  });
}

}  // namespace limp::command
