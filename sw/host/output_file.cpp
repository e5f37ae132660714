#include "sw/host/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <utility>

#include "sw/host/exit_status.h"

namespace limp {
namespace {

// A pipe with room takes this much without blocking.
constexpr std::size_t kBlockBytes = PIPE_BUF;

bool is_fifo(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && S_ISFIFO(status.st_mode);
}

}  // namespace

OutputFile::OutputFile()
    : name_("standard output"), file_(STDOUT_FILENO), is_terminal_(isatty(file_) != 0) {}

OutputFile::OutputFile(std::string path) : name_(std::move(path)), owns_file_(true) {
  open_file(O_CREAT | O_TRUNC);
  if (error_ != 0) {
    throw Failure(kExitBadInput, "cannot write " + name_ + ": " + std::strerror(error_));
  }
}

OutputFile::~OutputFile() {
  if (owns_file_ && file_ >= 0) close(file_);
}

void OutputFile::open_file(int flags) {
  file_ = open(name_.c_str(), flags | O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, DEFFILEMODE);
  if (file_ >= 0) {
    is_terminal_ = isatty(file_) != 0;
  } else if (const int error = errno; error != ENXIO || !is_fifo(name_)) {
    error_ = error;
  }
}

void OutputFile::count_columns(char byte) {
  constexpr std::size_t kWidestTab = 8;
  columns_ = byte == '\n' ? 0 : columns_ + (byte == '\t' ? kWidestTab : 1);
  columns_are_exact_ = byte == '\n' || (columns_are_exact_ && byte >= ' ' && byte <= '~');
}

bool OutputFile::write(std::string_view text) {
  if (error_ != 0) return false;
  for (const char byte : text) count_columns(byte);
  buffer_ += text;
  unflushed_ += text.size();
  return (unflushed_ < kBlockBytes && (!is_terminal_ || has_open_line())) || flush();
}

bool OutputFile::flush() {
  unflushed_ = 0;
  if (lacks_reader()) open_file(0);
  while (file_ >= 0 && error_ == 0) {
    // A program that has gone quiet should still notice that nobody reads it.
    pollfd output = awaited();
    const int ready = poll(&output, 1, 0);
    if (ready > 0 && (output.revents & (POLLERR | POLLHUP)) != 0) error_ = EPIPE;
    if (ready <= 0 || error_ != 0 || backlog() == 0) break;
    const ssize_t count = ::write(file_, &buffer_[sent_], std::min(backlog(), kBlockBytes));
    if (count >= 0) {
      sent_ += count;
    } else if (errno == EAGAIN) {
      break;
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  if (error_ != 0) sent_ = buffer_.size();
  if (sent_ >= backlog()) buffer_.erase(0, std::exchange(sent_, 0));
  return error_ == 0;
}

pollfd OutputFile::awaited() const {
  return {error_ == 0 ? file_ : -1, static_cast<short>(backlog() != 0 ? POLLOUT : 0), 0};
}

void OutputFile::abandon() {
  if (error_ == 0) error_ = EPIPE;
  flush();
}

void OutputFile::check() const {
  if (error_ == 0 || error_ == EPIPE) return;
  throw Failure(kExitWriteFailed, "cannot write to " + name_ + ": " + std::strerror(error_));
}

}  // namespace limp
