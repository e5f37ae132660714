// A file, FIFO or terminal read as UTF-8 and without ever blocking.
#pragma once

#include <poll.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "sw/host/exit_status.h"
#include "sw/host/text_decoder.h"

namespace limp {

class InputFile {
 public:
  // `-` is standard input. Throws Failure if the file cannot be opened.
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  // Comes before the first read. Otherwise the file is taken for data.
  void expect(Content content) { decoder_ = TextDecoder(content); }

  // A byte, and after the last kSymbolEndOfInput for ever; or nothing yet. Where a read fails,
  // nothing ever comes again.
  std::optional<int> read();
  // All that has come, which may be empty and is good until the next read; at the end, nothing.
  std::optional<std::string_view> read_piece();
  // Drops the next byte, whenever it comes, if it is this one.
  void skip_if_next(char byte) { skipped_ = byte; }
  // A terminal has more to give after Ctrl-D.
  void listen_again() { ended_ = ended_ && !is_terminal_; }

  const std::string& name() const { return name_; }
  pollfd awaited() const { return {file_, POLLIN, 0}; }
  bool is_terminal() const { return is_terminal_; }

  // Whether the reader has come to a failure, for which check throws Failure.
  bool has_failed() const { return has_failed_; }
  void check(ExitStatus status = kExitWriteFailed) const;

 private:
  bool has_text();
  bool fetch();

  std::string name_;
  int file_;
  bool owns_file_;
  bool is_terminal_ = false;
  bool ended_ = false;
  TextDecoder decoder_{Content::kData};
  std::optional<char> skipped_;

  std::string text_;
  std::size_t at_ = 0;  // in text_
  std::string error_;   // lies after text_
  bool has_failed_ = false;
};

}  // namespace limp
