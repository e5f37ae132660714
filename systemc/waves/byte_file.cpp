#include "systemc/waves/byte_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace limp {

ByteFile::ByteFile(const std::string& path) {
  // A viewer that has the last run's file open goes on reading that.
  struct stat status{};
  if (lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode)) unlink(path.c_str());
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, DEFFILEMODE);
  if (descriptor_ < 0 || lseek(descriptor_, 0, SEEK_SET) != 0) error_ = errno;
}

void ByteFile::overwrite(std::uint64_t at, std::string_view bytes) {
  while (!bytes.empty() && error_ == 0) {
    const ssize_t count = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(at));
    if (count >= 0) {
      bytes.remove_prefix(count);
      at += count;
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
}

void ByteFile::close() {
  if (descriptor_ < 0) return;
  if (::close(std::exchange(descriptor_, -1)) != 0 && error_ == 0) error_ = errno;
}

}  // namespace limp
