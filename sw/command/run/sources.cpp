#include "sw/command/run/sources.h"

#include <fmt/core.h>

#include "sw/guest/front_end.h"
#include "sw/guest/reports.h"
#include "sw/host/exit_status.h"
#include "sw/host/input_file.h"
#include "sw/host/signals.h"

namespace limp::command {
namespace {

// Far more than any heap holds; it stops a device or a wrong file from filling the memory.
constexpr std::size_t kMostMebibytes = 64;

// Null for Daisy.
const guest::FrontEnd* front_end_for(const RunOptions& options) {
  const guest::GuestOptions& wishes = options.guest;
  const guest::FrontEnd* const front_end = wishes.language
                                               ? guest::front_end_named(*wishes.language)
                                               : guest::choose_front_end(options.files);
  if (wishes.demand && (front_end == nullptr || !front_end->takes_demand)) {
    throw guest::UsageError("--demand is for FP: give a .fp file, or --language fp");
  }
  if (wishes.emit_daisy && front_end == nullptr) {
    throw guest::UsageError("--emit-daisy: the program is Daisy already");
  }
  return front_end;
}

std::vector<guest::Source> read_given(const RunOptions& options) {
  using Kind = guest::Source::Kind;
  std::vector<guest::Source> given;
  given.reserve(options.files.size() + options.expressions.size());
  for (const std::string& path : options.files) {
    given.push_back(path == "-" ? guest::Source{"<stdin>", read_source(path), Kind::kStandardInput}
                                : guest::Source{path, read_source(path), Kind::kFile});
  }
  for (const auto& [place, name] : options.guest.bindings) given[place].binding = name;
  for (std::size_t i = 0; i < options.expressions.size(); ++i) {
    given.push_back(
        {options.expressions.size() == 1 ? "<expression>" : fmt::format("<expression {}>", i + 1),
         options.expressions[i], Kind::kExpression});
  }
  if (options.guest.demand) given.push_back({"<demand>", *options.guest.demand, Kind::kDemand});
  return given;
}

Sources sources_from(const std::vector<guest::Source>& given) {
  Sources sources;
  for (const guest::Source& source : given) {
    sources.names.push_back(source.name);
    sources.texts.push_back(source.text);
  }
  return sources;
}

// With a front end, their translation.
Sources for_machine(const guest::FrontEnd* front_end, const std::vector<guest::Source>& given) {
  Sources sources = sources_from(given);
  if (front_end == nullptr) {
    if (!given.empty()) sources.originals = guest::sources_in_heading(given.front().text);
    return sources;
  }
  try {
    const guest::Translation translation = guest::translate(*front_end, given);
    sources = sources_from({{"<translation>", translation.text}});
    sources.origins = translation.origins;
    sources.originals = given;
  } catch (const guest::SourceError& error) {
    sources.refusal = std::string(error.what()) + "\n";
  }
  return sources;
}

}  // namespace

void check_size(std::size_t bytes, std::string_view name) {
  if (bytes <= kMostMebibytes << 20) return;
  throw Failure(kExitBadInput,
                fmt::format("cannot read {}: it is larger than {} MiB", name, kMostMebibytes));
}

std::string read_source(const std::string& path) {
  InputFile file(path);
  file.expect(Content::kProgram);
  std::string text;
  while (const std::optional<std::string_view> piece = file.read_piece()) {
    text += *piece;
    check_size(text.size(), file.name());
    if (!piece->empty()) continue;
    file.check(kExitBadInput);
    std::vector<pollfd> awaited{file.awaited()};
    poll_unless_interrupted(awaited, -1);
    if (interrupting_signal() != 0) throw Failure(kExitBadInput, "interrupted");
  }
  return text;
}

Sources read_sources(const RunOptions& options) {
  try {
    const guest::FrontEnd* const front_end = front_end_for(options);
    Sources sources = for_machine(front_end, read_given(options));
    if (!sources.originals.empty() && options.outputs.count(guest::kReportOutput) != 0) {
      throw guest::UsageError(fmt::format("--output {}: a translation keeps that for its errors",
                                          guest::kReportOutput));
    }
    return sources;
  } catch (const guest::UsageError& error) {
    throw Failure(kExitBadInput, error.what());
  }
}

Sources sources_of(const std::string& path, const std::string& text) {
  try {
    return for_machine(guest::front_end_of(path), {{path, text}});
  } catch (const guest::UsageError& error) {
    throw Failure(kExitBadInput, error.what());
  }
}

Sources originals_of(const Sources& sources) { return sources_from(sources.originals); }

}  // namespace limp::command
