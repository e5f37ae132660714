#include "sw/command/session/entry_reader.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <utility>

#include "sw/command/run/syntax_check.h"
#include "sw/host/diagnostics.h"
#include "sw/host/exit_status.h"
#include "sw/host/signals.h"

namespace limp::command {
namespace {

constexpr const char* kPrompt = "& ";
constexpr const char* kContinuationPrompt = "  ... ";

constexpr const char* kHelp =
    "Type an expression to see its value, or NAME = EXPRESSION to define a name:\n"
    "  Twice = \\N. add:[N N]\n"
    "  Twice:21\n"
    "An unfinished line goes on to the next.\n"
    "  :load FILE  run a file, keeping its definitions\n"
    "  :cycles     what the last command took\n"
    "  :help       show this\n"
    "  :quit       leave, as Ctrl-D does\n"
    "  Ctrl-C      stop the evaluation or discard the line; definitions are kept\n";

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\u00a0"}) {
      if (text.substr(0, blank.size()) == blank) text.remove_prefix(blank.size());
      if (text.size() >= blank.size() && text.substr(text.size() - blank.size()) == blank) {
        text.remove_suffix(blank.size());
      }
    }
  }
  return text;
}

// As a shell would take it, though spaces need no quotes.
std::string path_in(std::string_view argument) {
  const bool is_quoted = argument.size() >= 2 && argument.front() == argument.back() &&
                         (argument.front() == '"' || argument.front() == '\'');
  if (is_quoted) return std::string(argument.substr(1, argument.size() - 2));
  const char* const home = std::getenv("HOME");
  if (home != nullptr && argument.substr(0, 2) == "~/")
    return home + std::string(argument.substr(1));
  return std::string(argument);
}

// Reading a long entry again after each of its lines would take quadratic time. So while it is
// plainly inside brackets or a string, it is read only when it has doubled.
class Pacer {
 public:
  bool is_worth_reading(std::string_view text) {
    for (; scanned_ < text.size(); ++scanned_) scan(text[scanned_]);
    const bool is_open = depth_ > 0 || state_ == kString || state_ == kEscape;
    if (is_open && text.size() > kShortBytes && text.size() < 2 * last_read_) return false;
    last_read_ = text.size();
    return true;
  }

 private:
  static constexpr std::size_t kShortBytes = 4096;

  void scan(char byte) {
    if (state_ == kCode) {
      if (byte == '"') state_ = kString;
      if (byte == '|') state_ = kComment;
      if (std::string_view("[<{(").find(byte) != std::string_view::npos) ++depth_;
      if (std::string_view("]>})").find(byte) != std::string_view::npos) --depth_;
    } else if (state_ == kEscape) {
      state_ = kString;
    } else if (byte == (state_ == kString ? '"' : '\n')) {
      state_ = kCode;
    } else if (state_ == kString && byte == '`') {
      state_ = kEscape;
    }
  }

  enum { kCode, kComment, kString, kEscape } state_ = kCode;
  int depth_ = 0;
  std::size_t scanned_ = 0;
  std::size_t last_read_ = 0;
};

// Warnings are left to the session's machine, which knows the earlier entries too.
bool passes(const SyntaxCheck& check, const Sources& entry) {
  if (!check.has_error) return true;
  Diagnostics diagnostics(entry);
  diagnostics.write(check.diagnostics);
  return false;
}

}  // namespace

EntryReader::EntryReader(const Sources& files, InputFile& input, Outputs& outputs,
                         const std::atomic<bool>& interrupt, std::function<std::string()> cycles)
    : is_typed_(input.is_terminal()),
      lines_(is_typed_ ? edited_lines() : plain_lines(input)),
      outputs_(outputs),
      interrupt_(interrupt),
      cycles_(std::move(cycles)) {
  for (std::size_t file = 0; file < files.names.size(); ++file) {
    files_.push_back({{{files.names[file]}, {files.texts[file]}}});
  }
}

// With nobody at a terminal there is no prompt to return to, and Ctrl-C ends a script.
bool EntryReader::survives_signal() const {
  if (is_typed_) forget_interrupt();
  return interrupting_signal() == 0;
}

std::optional<Sources> EntryReader::next() {
  while (!is_over_ && outputs_.flush() && survives_signal()) {
    std::optional<Sources> entry;
    if (files_.empty()) {
      entry = read_entry();
    } else {
      entry = std::move(files_.front());
      files_.pop_front();
      if (!passes(check_syntax(*entry, {}, &interrupt_), *entry)) entry.reset();
    }
    if (entry && !interrupt_) return entry;
  }
  is_over_ = true;
  return std::nullopt;
}

std::optional<Sources> EntryReader::read_entry() {
  // The editor takes the prompt to start a line.
  if (is_typed_ && outputs_.standard().is_mid_line()) outputs_.write(outputs_.standard(), "\n");
  const Line line = read_line(kPrompt);
  const std::string_view text = trimmed(line.text);
  if (text.empty() || text.front() == '|') return std::nullopt;
  if (text.front() == ':') {
    obey(text);
    return std::nullopt;
  }
  return complete(
      {{{is_typed_ ? "<entry>" : "<stdin>"}, {line.text}, is_typed_ ? 1 : lines_read_}});
}

std::optional<Sources> EntryReader::complete(Sources entry) {
  std::string& text = entry.texts.front();
  for (Pacer pacer;;) {
    if (is_over_ || pacer.is_worth_reading(text)) {
      const SyntaxCheck check = check_syntax(entry, {}, &interrupt_);
      if (is_over_ || !check.is_incomplete) {
        return passes(check, entry) ? std::optional(std::move(entry)) : std::nullopt;
      }
    }
    const Line line = read_line(kContinuationPrompt);
    if (line.kind == Line::kInterrupted) return std::nullopt;
    if (line.kind == Line::kText) text += "\n" + line.text;
    check_size(text.size(), "an entry");
  }
}

Line EntryReader::read_line(const char* prompt) {
  Line line = lines_->read(prompt);
  ++lines_read_;
  is_over_ = line.kind == Line::kEnd;
  return line;
}

void EntryReader::obey(std::string_view line) {
  const std::string_view word =
      line.substr(0, std::min(line.find_first_of(" \t"), line.find("\u00a0")));
  const std::string_view argument = trimmed(line.substr(word.size()));
  // Any start of a command's name will do.
  const auto names = [word](std::string_view command) {
    return word.size() > 1 && command.substr(0, word.size()) == word;
  };
  if (names(":load")) {
    load(argument);
  } else if (names(":cycles") && argument.empty()) {
    outputs_.write(outputs_.standard(), cycles_() + "\n");
  } else if (names(":help") && argument.empty()) {
    outputs_.write(outputs_.standard(), kHelp);
  } else if (names(":quit") && argument.empty()) {
    is_over_ = true;
  } else {
    std::cerr << "limp: " << line << ": expected :load FILE, :cycles, :help or :quit\n";
  }
}

void EntryReader::load(std::string_view argument) {
  const std::string path = path_in(argument);
  try {
    if (path.empty() || path == "-") throw Failure(kExitBadInput, ":load needs the name of a file");
    files_.push_back({{{path}, {read_source(path)}}});
  } catch (const Failure& failure) {
    std::cerr << "limp: " << failure.what() << "\n";
  }
}

}  // namespace limp::command
