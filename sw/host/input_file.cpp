#include "sw/host/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

#include "limp_pkg.h"

namespace limp {
namespace {

// Without O_NONBLOCK, opening a FIFO would wait for its writer.
int open_for_reading(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  int error = errno;
  if (file >= 0) {
    struct stat status{};
    if (fstat(file, &status) != 0 || !S_ISDIR(status.st_mode)) return file;
    close(file);
    error = EISDIR;
  }
  throw Failure(kExitBadInput, "cannot read " + path + ": " + std::strerror(error));
}

}  // namespace

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? STDIN_FILENO : open_for_reading(path)),
      owns_file_(path != "-"),
      is_terminal_(isatty(file_) != 0) {}

InputFile::~InputFile() {
  if (owns_file_) close(file_);
}

std::optional<int> InputFile::read() {
  if (has_text()) return static_cast<unsigned char>(text_[at_++]);
  return ended_ && !has_failed_ ? std::optional(pkg::kSymbolEndOfInput) : std::nullopt;
}

std::optional<std::string_view> InputFile::read_piece() {
  if (has_text()) return std::string_view(text_).substr(std::exchange(at_, text_.size()));
  return ended_ && !has_failed_ ? std::nullopt : std::optional<std::string_view>("");
}

void InputFile::check(ExitStatus status) const {
  if (has_failed_) throw Failure(status, "cannot read " + name_ + ": " + error_);
}

bool InputFile::has_text() {
  while (at_ == text_.size()) {
    has_failed_ = !error_.empty();
    if (has_failed_ || ended_ || !fetch()) return false;
  }
  if (std::exchange(skipped_, std::nullopt) != text_[at_]) return true;
  ++at_;
  return has_text();
}

// Returns whether there is news. A FIFO that has had no writer yet polls as not ready, though a
// read would take it for ended.
bool InputFile::fetch() {
  pollfd input = awaited();
  if (poll(&input, 1, 0) <= 0) return false;
  std::array<char, 1 << 14> block{};
  const ssize_t count = ::read(file_, block.data(), block.size());
  if (count < 0) {
    if (errno == EAGAIN || errno == EINTR) return false;
    error_ = std::strerror(errno);
    return true;
  }
  ended_ = count == 0;
  text_ = decoder_.decode({block.data(), static_cast<std::size_t>(count)}, ended_);
  at_ = 0;
  error_ = decoder_.fault();
  return true;
}

}  // namespace limp
