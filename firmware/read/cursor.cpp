#include "firmware/read/cursor.h"

#include "firmware/eval/errons.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"
#include "firmware/io/text.h"

namespace daisy {
namespace {

constexpr int kNoBreakSpace = 0xA0;
constexpr int kFigureSpace = 0x2007;
constexpr int kNarrowNoBreakSpace = 0x202F;
constexpr int kByteOrderMark = 0xFEFF;

// The source that is no file
constexpr int kTerminal = -1;

bool within(int character, int low, int high) { return character >= low && character <= high; }

int end_list(Citation source, Citation ending) {
  dsi::store_head(source, ending);
  return kEndOfFile;
}

// The source is [the cell last read ! the rest of its literal's spelling].
[[gnu::noinline]] int next_in_list(Citation source) {
  Citation spelling = tail(source);
  while (is_nil(spelling)) {
    const Citation rest = tail(head(source));
    const Citation cell = is_nil(rest) ? rest : as_list(rest, primitive(kParses));
    if (!is_list(cell)) return end_list(source, cell);
    const Citation literal = head(cell);
    if (!is_name(literal)) return end_list(source, reject(kSyntax, primitive(kParses), literal));
    dsi::store_head(source, cell);
    if (literal == character_literal(kReplacement)) return kBadEncoding;
    if (tag_of(literal) == kCharacter) return payload(literal);
    spelling = head(literal);
  }
  dsi::store_tail(source, tail(spelling));
  return payload(head(spelling));
}

[[gnu::noinline]] int next_from(Citation source) {
  return is_numeral(source) ? decode(dsi::get()) : next_in_list(source);
}

[[gnu::noinline]] int next_line_from(Citation source) {
  if (source == numeral(kTerminal)) put_text(output_sink(), "  ... ");
  return next_from(source);
}

Citation cursor_at(int character, int column, Citation line) {
  return internal(numeral(character), internal(numeral(column), line));
}

[[gnu::noinline]] Citation start_of(Citation source) {
  int character = next_from(source);
  if (character == kByteOrderMark) character = next_from(source);
  return cursor_at(character, 1, internal(numeral(1), source));
}

// Unicode's tables would not fit, so a letter is anything outside the blocks of punctuation,
// symbols and pictures.
bool is_non_ascii_letter(int character) {
  if (character < 0xC0) return character == 0xAA || character == 0xB5 || character == 0xBA;
  if (character == 0xD7 || character == 0xF7) return false;
  if (within(character, 0x2000, 0x2BFF)) return within(character, 0x2100, 0x214F);
  return !within(character, 0x3000, 0x3004) && !within(character, 0x3008, 0x3020) &&
         character != kByteOrderMark && !within(character, 0x1F000, 0x1FAFF);
}

}  // namespace

// A byte-order mark inside a file is where two files were joined.
bool is_space(int character) {
  if (character < kNoBreakSpace) return character == ' ' || character == '\t' || character == '\f';
  return character == kNoBreakSpace || character == kFigureSpace ||
         character == kNarrowNoBreakSpace || character == kByteOrderMark;
}

[[gnu::noinline]] bool starts_name(int character) {
  if (character >= 0x80) return is_non_ascii_letter(character);
  return within(character | 0x20, 'a', 'z') || character == '_' || character == '%';
}

[[gnu::noinline]] bool continues_name(int character) {
  if (is_digit(character) || character == '?' || character == '-' || character == '\'') return true;
  return starts_name(character);
}

Citation start_of_program() { return start_of(numeral(0)); }

Citation start_of_typing() { return start_of(numeral(kTerminal)); }

[[gnu::noinline]] Citation start_of_list(Citation literals) {
  return start_of(cons(kMutable, list_cell(nil(), literals), nil()));
}

[[gnu::noinline]] Citation advance(Citation cursor) {
  const int previous = character_at(cursor);
  const Citation position = tail(cursor);
  const Citation line = tail(position);
  const Citation source = tail(line);
  if (previous == kEndOfFile) return start_of(numeral(payload(source) + 1));
  if (!is_line_end(previous)) {
    const int character = next_from(source);
    return cursor_at(character, payload(head(position)) + 1, line);
  }
  int character = next_line_from(source);
  if (previous == '\r' && character == '\n') character = next_from(source);
  return cursor_at(character, 1, internal(numeral(payload(head(line)) + 1), source));
}

[[gnu::noinline]] Citation put_position(Citation sink, Citation cursor) {
  const Citation position = tail(cursor);
  const Citation line = tail(position);
  const Citation source = tail(line);
  if (is_numeral(source) && payload(source) != kTerminal) {
    sink = put_character(put_number(sink, payload(source)), ':');
  }
  sink = put_character(put_number(sink, payload(head(line))), ':');
  return put_text(put_number(sink, payload(head(position))), ": ");
}

}  // namespace daisy
