// The guest languages, each a translator to Daisy. CMakeLists.txt says how one plugs in.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sw/guest/program.h"
#include "sw/guest/source.h"

namespace limp::guest {

// The sources are the whole command line's: its files and standard input in the order given, then
// each -e, then --demand if the language takes one. Throws SourceError or UsageError.
using Translate = void(const std::vector<Source>& sources, Program& program);

// A language with several suffixes has one for each.
struct FrontEnd {
  std::string_view language;  // as messages name it
  std::string_view suffix;    // without the dot
  bool takes_demand;
  std::string_view prelude;
  Translate* translate;
};

// These two are generated.
const std::vector<FrontEnd>& front_ends();
std::string_view common_prelude();

// The front end for a suffix, or for a path by its suffix; or null.
const FrontEnd* front_end_named(std::string_view suffix);
const FrontEnd* front_end_of(std::string_view path);

// A run is in one language. Any file with a guest's suffix chooses it, and then -e, standard input
// and files with no known suffix are read in it too. Null means Daisy. Throws UsageError if the
// suffixes name two languages.
const FrontEnd* choose_front_end(const std::vector<std::string>& paths);

// Throws as Translate does.
Translation translate(const FrontEnd& front_end, const std::vector<Source>& sources);

}  // namespace limp::guest
