#include "sw/guest/front_end.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace limp::guest {
namespace {

// In lower case, without the dot.
std::string suffix_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string_view::npos || path[dot] != '.') return "";
  std::string suffix(path.substr(dot + 1));
  std::transform(suffix.begin(), suffix.end(), suffix.begin(),
                 [](unsigned char byte) { return std::tolower(byte); });
  return suffix;
}

std::string_view language_of(const FrontEnd* front_end) {
  return front_end != nullptr ? front_end->language : "Daisy";
}

}  // namespace

const FrontEnd* front_end_named(std::string_view suffix) {
  for (const FrontEnd& front_end : front_ends()) {
    if (front_end.suffix == suffix) return &front_end;
  }
  return nullptr;
}

const FrontEnd* front_end_of(std::string_view path) { return front_end_named(suffix_of(path)); }

const FrontEnd* choose_front_end(const std::vector<std::string>& paths) {
  const std::string* chooser = nullptr;
  const FrontEnd* chosen = nullptr;
  for (const std::string& path : paths) {
    const FrontEnd* const own = front_end_of(path);
    if (own == nullptr && suffix_of(path) != "daisy") continue;
    if (chooser != nullptr && language_of(own) != language_of(chosen)) {
      throw UsageError(fmt::format("{} is {} and {} is {}, but a run is in one language", *chooser,
                                   language_of(chosen), path, language_of(own)));
    }
    chooser = &path;
    chosen = own;
  }
  return chosen;
}

Translation translate(const FrontEnd& front_end, const std::vector<Source>& sources) {
  Program program({common_prelude(), front_end.prelude});
  front_end.translate(sources, program);
  return program.translation();
}

}  // namespace limp::guest
