#include "sw/guest/flite/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace limp::guest::flite {
namespace {

bool ends_block(const Token& token) {
  const auto closers = {"in", "of", "then", "else", ")", "]", "}", ","};
  return token.kind == Token::Kind::kEnd ||
         std::any_of(closers.begin(), closers.end(), [&](auto word) { return token.is(word); });
}

void refuse_if_haskell(const Token& token) {
  static const std::map<std::string, std::pair<const char*, const char*>> kLacking = {
      {"class", {"classes", ""}},
      {"instance", {"classes", ""}},
      {"import", {"imports", "name the other file on the command line"}},
      {"module", {"modules", "leave this line out"}},
      {"newtype", {"newtype", "use data"}},
      {"infix", {"fixity declarations", ""}},
      {"infixl", {"fixity declarations", ""}},
      {"infixr", {"fixity declarations", ""}},
      {"do", {"do blocks", "emit and emitInt print"}},
      {"where", {"where", "use let"}},
      {"|", {"guards", "use if"}},
      {"<-", {"list comprehensions and do blocks", ""}},
      {"..", {"ranges", "use enumFromTo or enumFrom"}},
      {"@", {"as-patterns", "use case"}},
      {"~", {"lazy patterns", "use let"}},
      {"::", {"type annotations", ""}}};
  const auto found = kLacking.find(token.text);
  if (token.kind != Token::Kind::kReserved || found == kLacking.end()) return;
  refuse_haskell(token.at, found->second.first, found->second.second);
}

}  // namespace

const Token& Layout::ahead(std::size_t count) const {
  return tokens_[std::min(next_ + count, tokens_.size() - 1)];
}

const Token& Layout::take() {
  const Token& token = ahead();
  if (token.kind != Token::Kind::kEnd) ++next_;
  return token;
}

bool Layout::is_outside() const {
  return ahead().starts_line && next_ != item_start_ && ahead().indent <= indents_.back();
}

bool Layout::accept(std::string_view reserved) {
  if (!peek().is(reserved)) return false;
  take();
  return true;
}

void Layout::expect(std::string_view reserved) {
  if (!ahead().is(reserved)) expected(fmt::format("'{}'", reserved));
  take();
}

void Layout::close(const Token& opener, std::string_view closer) {
  if (!ahead().is(closer) && (peek().kind == Token::Kind::kEnd || peek().is(";"))) {
    throw SourceError(opener.at, "this '" + opener.text + "' is never closed");
  }
  expect(closer);
}

void Layout::expected(const std::string& what) const {
  const Token& token = ahead();
  refuse_if_haskell(token);
  if (peek().kind == Token::Kind::kEnd && next_ > 0) {
    const bool is_last = token.kind == Token::Kind::kEnd;
    throw SourceError(tokens_[next_ - 1].at,
                      "expected " + what + " after this" +
                          (is_last ? "" : "; a line that goes on with it must be indented more"));
  }
  std::string found = token.kind == Token::Kind::kString ? "a string" : "'" + token.text + "'";
  if (token.kind == Token::Kind::kNumber) found = "a number";
  if (token.kind == Token::Kind::kEnd) found = "the end of the text";
  const bool may_lack_semicolon = indents_.back() == 0 && (token.is("=") || token.is("->"));
  throw SourceError(token.at, "expected " + what + ", but found " + found +
                                  (may_lack_semicolon ? "; is a ';' missing before it?" : ""));
}

void Layout::block(const std::function<void()>& read_item) {
  if (ahead().is("{")) {
    braced_block(read_item);
  } else if (peek().kind != Token::Kind::kEnd) {
    indented_block(read_item);
  }
}

void Layout::braced_block(const std::function<void()>& read_item) {
  const Token& opener = take();
  indents_.push_back(0);
  do {
    if (!peek().is(";") && !ends_block(peek())) read_item();
  } while (accept(";"));
  close(opener, "}");
  indents_.pop_back();
}

void Layout::indented_block(const std::function<void()>& read_item) {
  const std::size_t indent = ahead().indent;
  indents_.push_back(indent);
  while (!ends_block(ahead())) {
    item_start_ = next_;
    read_item();
    bool is_separated = false;
    // A semicolon before a line that is further left belongs to the block around this one.
    while (!(ahead(1).starts_line && ahead(1).indent < indent) && accept(";")) is_separated = true;
    if (is_outside() ? ahead().indent != indent : !is_separated) break;
  }
  indents_.pop_back();
}

}  // namespace limp::guest::flite
