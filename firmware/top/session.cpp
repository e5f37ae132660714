// Every name is open in a session. But while an expression prints nothing is assigned, and nothing
// that it makes outlives it, so it runs with frozen globals. Each assignment needs new ones.
#include "firmware/top/session.h"

#include "firmware/io/devices.h"
#include "firmware/io/text.h"
#include "firmware/read/reader.h"
#include "firmware/read/symbols.h"
#include "firmware/resolve/unstable.h"
#include "firmware/top/greeting.h"
#include "firmware/top/system.h"
#include "firmware/top/top_level.h"

namespace daisy {
namespace {

constexpr int kByteBits = 8;
constexpr int kCountBits = 32;

Citation freeze(Citation table) {
  const Citation globals = globals_in(table);
  return cons(kFrozenGlobals, head(globals), tail(globals));
}

// What parses reads may assign while an expression prints, and an output's list outlives it.
Citation globals_for_printing(Citation table, Citation frozen) {
  return has_any(system_of(table), kUsesParses | kUsesOutputs) ? globals_in(table) : frozen;
}

void make_assignment(Citation assignment, Citation globals) {
  const Citation binding = binding_of(head(assignment), globals);
  const Citation source = tail(assignment);
  if (tag_of(source) == kFunction) {
    assign(binding, with_source(value_of(source, globals), source));
  } else {
    assign(binding, value_of(source, globals));
  }
  signal(limp::pkg::kSignalAssigned);
}

// Makes the first `count` assignments, and nothing else.
[[gnu::noinline]] void replay(Citation commands, Citation globals, unsigned count) {
  for (; !is_nil(commands); commands = tail(commands)) {
    const Citation command = head(commands);
    if (tag_of(command) != kAssignment) continue;
    if (count == 0) {
      discharge(binding_of(head(command), globals));
    } else {
      make_assignment(command, globals);
      --count;
    }
  }
}

// Returns the frozen globals that hold afterwards.
[[gnu::noinline]] Citation run_entry(Citation commands, Citation table, Citation frozen) {
  while (!is_nil(commands)) {
    const Citation command = head(commands);
    commands = tail(commands);
    if (tag_of(command) == kAssignment) {
      make_assignment(command, globals_in(table));
      frozen = freeze(table);
    } else {
      show(command, globals_for_printing(table, frozen));
    }
  }
  return frozen;
}

void skip_rest_of_entry(int character) {
  if (character == kEndOfFile || character == kEndOfInput) return;
  for (int symbol = surplus_of(character); symbol < limp::pkg::kSymbolEndOfFile;) {
    symbol = dsi::get();
  }
}

// The entry's commands, or unset after a syntax error.
[[gnu::noinline]] Citation read_entry(Citation scanner, int ending) {
  const Citation commands = read_commands(scanner, ending);
  if (!has_failed(scanner)) {
    signal(limp::pkg::kSignalEvaluationBegins);
    return commands;
  }
  if (ending == kEndOfFile) skip_rest_of_entry(character_at(cursor_at_error(scanner)));
  replay(commands, globals_in(table_of(scanner)), 0);
  return unset();
}

// These return frozen globals too.
[[gnu::noinline]] Citation obey(Citation commands, unsigned count, Citation table,
                                Citation frozen) {
  // Frozen code takes no account of the forms that a later entry passes.
  if (passed_forms(frozen) != 0) frozen = freeze(table);
  if (count == 0) return run_entry(commands, table, frozen);
  replay(commands, globals_in(table), count);
  return freeze(table);
}

[[gnu::noinline]] Citation open_session(Citation table) {
  open_names(table);
  keep_table(table);
  start_devices(system_of(table));
  return freeze(table);
}

unsigned read_count(int first_byte) {
  auto count = static_cast<unsigned>(first_byte);
  for (int shift = kByteBits; shift < kCountBits; shift += kByteBits) {
    count |= static_cast<unsigned>(dsi::get()) << shift;
  }
  return count;
}

}  // namespace

[[gnu::noinline]] void run_session(Citation table) {
  const Citation system = system_of(table);
  for (Citation frozen = open_session(table);; clear_flags(system, kReplaying)) {
    signal(limp::pkg::kSignalReady);
    const int symbol = dsi::get();
    if (symbol == limp::pkg::kSymbolEndOfInput) break;
    const unsigned count = read_count(symbol);
    if (count != 0) set_flags(system, kReplaying);
    const Citation commands = read_entry(new_scanner(start_of_program(), table), kEndOfFile);
    if (!is_unset(commands)) frozen = obey(commands, count, table, frozen);
  }
  finish_outputs(system);
}

// The host drops what is left of a line after an error, and what a replay writes.
[[gnu::noinline]] void run_terminal_session(Citation table) {
  greet();
  set_flags(system_of(table), kAtTerminal);
  for (Citation frozen = open_session(table);;) {
    signal(limp::pkg::kSignalReady);
    put_text(output_sink(), "& ");
    const Citation start = start_of_typing();
    if (character_at(start) == kEndOfFile) return;
    const Citation commands = read_entry(new_scanner(start, table), '\n');
    if (is_unset(commands)) continue;
    frozen = obey(commands, static_cast<unsigned>(dsi::get()), table, frozen);
  }
}

}  // namespace daisy
