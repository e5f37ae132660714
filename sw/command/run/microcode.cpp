#include "sw/command/run/microcode.h"

#include <sstream>

#include "sw/command/run/compiling.h"
#include "sw/command/run/syntax_check.h"
#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"
#include "sw/microcode/firmware_image.h"
#include "sw/microcode/listing.h"

namespace limp::command {
namespace {

// A saved translation knows only the names of its originals.
SourceFiles files_of(const Sources& sources) {
  SourceFiles files;
  for (const Sources& each : {sources, originals_of(sources)}) {
    for (std::size_t i = 0; i < each.names.size(); ++i) files.emplace(each.names[i], each.texts[i]);
  }
  return files;
}

}  // namespace

int list_microcode(const RunOptions& options) {
  std::ostringstream listing;
  if (options.files.empty() && options.expressions.empty()) {
    print_listing(firmware_image(), listing);
  } else {
    const Sources sources = read_sources(options);
    const SyntaxCheck check = check_syntax(sources, {}, nullptr);
    Diagnostics(sources).write(check.diagnostics);
    if (check.has_error) return kExitBadInput;
    const compiler::Compilation compilation = compile_for(options, sources);
    listing << describe_interpreted(compilation) << "\n";
    print_program_listing(compilation.image, compilation.compiled_words, files_of(sources),
                          listing);
  }
  Outputs outputs;
  outputs.write(outputs.standard(), listing.str());
  outputs.finish();
  return kExitDone;
}

}  // namespace limp::command
