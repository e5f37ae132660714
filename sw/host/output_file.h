// Buffered output that tells a reader who left from a write that failed.
#pragma once

#include <poll.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace limp {

class OutputFile {
 public:
  // Standard output.
  OutputFile();
  // Creates or empties the file, or throws Failure. A FIFO is opened once it has a reader.
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // These never wait for the reader, and return false once nothing more can be written.
  bool write(std::string_view text);
  bool flush();

  // What the reader has not taken yet.
  std::size_t backlog() const { return buffer_.size() - sent_; }
  // A FIFO that nobody has opened yet. No poll tells when somebody does.
  bool lacks_reader() const { return file_ < 0 && error_ == 0; }
  // What to poll before another flush: room for the backlog, or the reader's leaving.
  pollfd awaited() const;
  // Treats the reader as gone.
  void abandon();

  bool is_terminal() const { return is_terminal_; }
  // Whether a message on standard error would land in the middle of a line on the screen.
  bool is_mid_line() const { return is_terminal_ && has_open_line(); }
  bool has_open_line() const { return columns_ != 0; }
  // Whether the open line may have just filled a row of a terminal this wide.
  bool may_be_at_margin(std::size_t width) const {
    return columns_ >= width && (!columns_are_exact_ || columns_ % width == 0);
  }

  // Throws Failure if any write failed for another reason than a closed pipe.
  void check() const;

 private:
  void open_file(int flags);
  void count_columns(char byte);

  std::string name_;
  int file_ = -1;
  bool owns_file_ = false;
  bool is_terminal_ = false;
  std::string buffer_;
  std::size_t sent_ = 0;       // of buffer_
  std::size_t unflushed_ = 0;  // bytes since the last flush
  std::size_t columns_ = 0;    // at most, in the open line
  bool columns_are_exact_ = true;
  int error_ = 0;
};

}  // namespace limp
