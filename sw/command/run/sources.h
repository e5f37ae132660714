// The program's text, from files, standard input and the command line.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sw/command/options/options.h"
#include "sw/guest/program.h"
#include "sw/guest/source.h"
#include "sw/host/diagnostics.h"

namespace limp::command {

struct Sources : SourceTexts {
  // If the texts are a translation, the guest's sources. A saved one knows only their names.
  std::vector<guest::Source> originals{};
  std::map<int, guest::Origin> origins{};  // in those, by the translation's lines
  // If a front end refused the texts, its diagnostic, in the form of the firmware's.
  std::string refusal{};
};

// Throws Failure if this is more than one source may hold.
void check_size(std::size_t bytes, std::string_view name);

// These give UTF-8, and throw Failure if a file cannot be read. `-` is standard input.
std::string read_source(const std::string& path);
// A guest language's sources come back as one text, their translation.
Sources read_sources(const RunOptions& options);
// The same for one file that has been read already.
Sources sources_of(const std::string& path, const std::string& text);

// The names and texts of a translation's originals.
Sources originals_of(const Sources& sources);

}  // namespace limp::command
