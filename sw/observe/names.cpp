#include "sw/observe/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "firmware/code.h"
#include "firmware/compiled/link.h"
#include "sw/observe/tables.h"
#include "systemc/selection.h"

namespace limp::observe {
namespace {

bool begins_with(const std::string& text, const char* start) { return text.rfind(start, 0) == 0; }

bool is_unprintable(unsigned point) {
  const auto is_in = [point](unsigned low, unsigned high) { return point >= low && point <= high; };
  return point < ' ' || is_in(0x7F, 0x9F) || is_in(0x200E, 0x200F) || is_in(0x2028, 0x202E) ||
         is_in(0x2066, 0x2069);
}

// Of the character that `text` begins with.
std::size_t length_of(std::string_view text) {
  const auto follows = [](char byte) { return (byte & 0xC0) == 0x80; };
  return std::find_if_not(text.begin() + 1, text.end(), follows) - text.begin();
}

unsigned code_point(std::string_view bytes) {
  unsigned point = static_cast<unsigned char>(bytes[0]);
  if (bytes.size() > 1) point &= 0x7FU >> bytes.size();
  for (const char byte : bytes.substr(1)) point = point << 6 | (byte & 0x3F);
  return point;
}

// A template's arguments come with their namespaces, which would fill a row of the viewer.
std::string unqualified(std::string function) {
  for (const std::string_view noise : {"daisy::", "dsi::", "(anonymous namespace)::", "&", " "}) {
    for (std::size_t at = 0; (at = function.find(noise, at)) != std::string::npos;) {
      function.erase(at, noise.size());
    }
  }
  return function;
}

// A guest's name may hold almost any character.
std::string harmless(const std::string& name) {
  const std::string quoted = quote(name);
  return quoted.substr(1, quoted.size() - 2);
}

}  // namespace

Names enum_names(const char* const* members, std::size_t count) {
  Names names(members, members + count);
  for (std::string& name : names)
    name.erase(0, name.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 1));
  return names;
}

Names tag_names() {
  Names names(1U << pkg::kTagBits);
  for (const auto& [name, tag] : firmware_tags()) {
    if (!begins_with(name, "First") && !begins_with(name, "Last")) names.at(tag) = name;
  }
  for (const auto& [name, tag] : firmware_tags()) {
    if (begins_with(name, "First") && names.at(tag).empty()) {
      names[tag] = name.substr(std::strlen("First"));
    }
  }
  const Names primitives = primitive_names();
  for (int which = daisy::kAdd; which < daisy::kPrimitiveCount; ++which) {
    names.at(daisy::operation_tag(which)) = primitives[which];
  }
  names.at(daisy::kConstantCell) = "ConstantCell";
  names[pkg::kTagUnset] = "Unset";
  for (int tag = pkg::kTagFirstDeferred; tag < pkg::kTagFirstData; ++tag) {
    names[tag] = tag % 2 == pkg::kSideHead ? "DeferredHead" : "DeferredTail";
  }
  for (std::size_t tag = 0, named = 0; tag < names.size(); ++tag) {
    if (names[tag].empty()) {
      names[tag] = fmt::format("{}+{}", names[named], tag - named);
    } else {
      named = tag;
    }
  }
  return names;
}

Names primitive_names() {
  Names names;
  for (const auto& [name, which] : firmware_primitives()) {
    names.resize(std::max<std::size_t>(names.size(), which + 1));
    names[which] = name;
  }
  return names;
}

Names function_names(const Image& image) {
  Names names;
  for (const SourcePosition& origin : image.origins) {
    const bool is_cpp = has_suffix(origin.file, ".cpp") || has_suffix(origin.file, ".h");
    names.push_back(is_cpp ? unqualified(origin.function) : harmless(origin.function));
  }
  return names;
}

std::string name_in(const Names& names, unsigned value) {
  return value < names.size() && !names[value].empty() ? names[value] : std::to_string(value);
}

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const std::string_view character = text.substr(0, length_of(text));
    text.remove_prefix(character.size());
    const unsigned point = code_point(character);
    if (point == '\n') {
      quoted += "\\n";
    } else if (is_unprintable(point)) {
      quoted += fmt::format("\\u{:04x}", point);
    } else {
      if (point == '"' || point == '\\') quoted += '\\';
      quoted += character;
    }
  }
  return quoted + '"';
}

}  // namespace limp::observe
