// Text as characters. A cursor is [character ! [column ! [line ! source]]], so it also serves as
// the position in a message. Only the newest cursor can be advanced. The source is the number of a
// file that comes through the root's port, a terminal on that port, or a mutable cell that holds a
// place in a list of literals.
#pragma once

#include "firmware/read/utf8.h"
#include "firmware/values.h"

namespace daisy {

// A character is what decode() gives, or this.
constexpr int kAfterError = kEndOfInput - 1;
static_assert(!is_bad_encoding(kAfterError));

inline int character_at(Citation cursor) { return payload(head(cursor)); }
inline bool is_line_end(int character) { return character == '\n' || character == '\r'; }
inline bool is_digit(int character) { return character >= '0' && character <= '9'; }

bool is_space(int character);
bool starts_name(int character);
bool continues_name(int character);

Citation start_of_program();
Citation start_of_typing();  // each further line is prompted for
Citation start_of_list(Citation literals);
Citation advance(Citation cursor);

// At the end of a list: nil, or an erron if it held something other than literals.
inline Citation ending_of_list(Citation cursor) { return head(tail(tail(tail(cursor)))); }

// Starts a message with FILE:LINE:COLUMN, or with LINE:COLUMN if there is no file.
Citation put_position(Citation sink, Citation cursor);

}  // namespace daisy
