#include "sw/guest/flite/lexer.h"

#include <map>
#include <set>

#include "sw/guest/cursor.h"

namespace limp::guest::flite {
namespace {

constexpr std::size_t kTabStop = 8;

bool is_among(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

bool is_capital(char32_t character) { return character >= 'A' && character <= 'Z'; }
bool is_symbol(char32_t character) { return is_among(character, U"!#$%&*+./<=>?@\\^|-~:"); }

// Beyond ASCII, the Latin, Greek and Cyrillic letters.
bool is_letter(char32_t character) {
  return is_capital(character) || (character >= 'a' && character <= 'z') || character == '_' ||
         (character >= 0xC0 && character < 0x530 && !is_among(character, U"×÷"));
}

bool goes_on_with_name(char32_t character) {
  return is_letter(character) || is_digit(character) || character == '\'';
}

// 16 or more if it is no digit.
int digit_value(char32_t character) {
  if (is_digit(character)) return static_cast<int>(character - '0');
  const char32_t small = character | 0x20;
  return small >= 'a' && small <= 'f' ? static_cast<int>(small - 'a' + 10) : 16;
}

bool is_reserved(const std::string& word) {
  static const std::set<std::string> kWords = {
      "case", "data", "else", "if", "in", "let", "of", "then", "type", "=", "->", "\\", "::",
      // These are Haskell's alone.
      "class", "deriving", "do", "import", "infix", "infixl", "infixr", "instance", "module",
      "newtype", "where", "|", "<-", "..", "@", "~", "=>"};
  return kWords.count(word) != 0;
}

class Lexer {
 public:
  Lexer(std::string_view text, std::size_t source) : cursor_(text, source) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    std::size_t last_line = 0;
    do {
      skip_blanks();
      Token& token = tokens.emplace_back();
      token.at = cursor_.position();
      token.indent = token.at.column + tab_slack_;
      token.starts_line = token.at.line != last_line;
      read(token);
      last_line = cursor_.position().line;
    } while (tokens.back().kind != Token::Kind::kEnd);
    return tokens;
  }

 private:
  char32_t take() {
    const std::size_t column = cursor_.position().column + tab_slack_;
    const char32_t character = cursor_.take();
    if (character == '\t') tab_slack_ += kTabStop - 1 - (column - 1) % kTabStop;
    if (character == '\n') tab_slack_ = 0;
    return character;
  }

  void skip_blanks() {
    for (;;) {
      const Position start = cursor_.position();
      if (is_space(cursor_.peek())) {
        take();
      } else if (cursor_.accept("--")) {
        cursor_.skip_line();
      } else if (cursor_.accept("{-")) {
        skip_comment(start);
      } else {
        return;
      }
    }
  }

  void skip_comment(const Position& start) {
    for (std::size_t depth = 1; depth > 0;) {
      if (cursor_.accept("{-")) {
        ++depth;
      } else if (cursor_.accept("-}")) {
        --depth;
      } else if (take() == Cursor::kEnd) {
        throw SourceError(start, "this comment is never closed");
      }
    }
  }

  void read(Token& token) {
    const char32_t first = cursor_.peek();
    if (first == Cursor::kEnd) return;
    if (is_digit(first)) return read_number(token);
    if (first == '"' || first == '\'') return read_quoted(token);
    token.kind = Token::Kind::kReserved;
    if (is_among(first, U"()[]{},;`")) {
      token.text = to_utf8(take());
    } else if (is_letter(first)) {
      token.text = cursor_.take_while(goes_on_with_name);
      if (is_reserved(token.text)) return;
      token.kind = is_capital(first) ? Token::Kind::kConstructor : Token::Kind::kName;
    } else if (is_symbol(first)) {
      token.text = cursor_.take_while(is_symbol);
      if (!is_reserved(token.text)) token.kind = Token::Kind::kOperator;
    } else if (is_among(first, U"‘’“”")) {
      cursor_.fail(describe(first) + " is a typographic quote; use ' or \"");
    } else {
      cursor_.fail(describe(first) + " has no meaning in F-lite");
    }
  }

  std::int64_t read_digits(int base, std::int64_t most, const Position& at, const char* too_large) {
    std::int64_t value = 0;
    while (digit_value(cursor_.peek()) < base) {
      value = value * base + digit_value(take());
      if (value > most) throw SourceError(at, too_large);
    }
    return value;
  }

  // After a 0 or a backslash: takes the letter of a base, if one comes before a digit.
  int read_base() {
    const char32_t letter = cursor_.peek() | 0x20;
    const int base = letter == 'x' ? 16 : 8;
    if (!is_among(letter, U"xo") || digit_value(cursor_.peek(1)) >= base) return 10;
    take();
    return base;
  }

  void read_number(Token& token) {
    const int base = cursor_.accept("0") ? read_base() : 10;
    token.kind = Token::Kind::kNumber;
    token.number = read_digits(base, 1LL << 31, token.at, "this integer does not fit in 32 bits");
    token.text = std::to_string(token.number);
    if (cursor_.peek() == '.' && is_digit(cursor_.peek(1))) refuse_haskell(token.at, "floats");
  }

  void read_quoted(Token& token) {
    const char32_t quote = take();
    const bool is_string = quote == '"';
    for (char32_t next = take(); next != quote; next = take()) {
      if (next == '\n' || next == Cursor::kEnd) {
        throw SourceError(token.at, is_string ? "this string is not closed on its line"
                                              : "this character is not closed on its line");
      }
      if (next == '\\' && skip_gap()) continue;
      token.characters += next == '\\' ? read_escape() : next;
    }
    for (const char32_t character : token.characters) token.text += to_utf8(character);
    token.kind = is_string ? Token::Kind::kString : Token::Kind::kNumber;
    if (is_string) return;
    if (token.characters.size() != 1) {
      throw SourceError(token.at, "single quotes hold one character; a string takes \"");
    }
    token.number = token.characters.front();
  }

  // After a backslash: \& and blanks between two backslashes stand for nothing.
  bool skip_gap() {
    if (cursor_.accept("&")) return true;
    if (!is_space(cursor_.peek())) return false;
    while (is_space(cursor_.peek())) take();
    if (!cursor_.accept("\\")) cursor_.fail("a gap in a string ends with a backslash");
    return true;
  }

  char32_t read_escape() {
    static const std::map<std::string_view, char32_t> kEscapes = {
        {"n", '\n'}, {"t", '\t'},   {"r", '\r'},  {"a", '\a'}, {"b", '\b'},
        {"f", '\f'}, {"v", '\v'},   {"\\", '\\'}, {"\"", '"'}, {"'", '\''},
        {"NUL", 0},  {"ESC", 0x1B}, {"DEL", 0x7F}};
    for (const auto& [spelling, character] : kEscapes) {
      if (cursor_.accept(spelling)) return character;
    }
    const Position at = cursor_.position();
    const int base = read_base();
    if (digit_value(cursor_.peek()) >= base) {
      cursor_.fail("there is no escape that starts with " + describe(cursor_.peek()));
    }
    return read_digits(base, Cursor::kEnd - 1, at, "there is no character with so large a code");
  }

  Cursor cursor_;
  std::size_t tab_slack_ = 0;  // what this line's tabs have added to its columns
};

}  // namespace

std::vector<Token> tokens_of(std::string_view text, std::size_t source) {
  return Lexer(text, source).run();
}

void refuse_haskell(const Position& at, const std::string& what, const std::string& advice) {
  throw SourceError(at, "F-lite lacks Haskell's " + what + (advice.empty() ? "" : "; " + advice));
}

}  // namespace limp::guest::flite
