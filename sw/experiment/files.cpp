#include "sw/experiment/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "sw/host/exit_status.h"
#include "sw/host/outputs.h"

namespace limp::experiment {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kPieceBytes = 1 << 16;

// A FIFO with no writer must not hold the command up.
Descriptor open_to_read(const std::string& path) {
  return Descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

bool Descriptor::is(const std::string& path) const {
  std::error_code ignored;
  return fs::equivalent(this->path(), path, ignored);
}

std::string Descriptor::read_piece() const {
  std::string piece(kPieceBytes, '\0');
  const ssize_t count = TEMP_FAILURE_RETRY(read(number_, piece.data(), piece.size()));
  if (count < 0) fail_to("read " + fs::read_symlink(path()).string());
  piece.resize(count);
  return piece;
}

std::string Descriptor::contents() const {
  lseek(number_, 0, SEEK_SET);
  std::string text;
  for (std::string piece; !(piece = read_piece()).empty();) text += piece;
  return text;
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(::write(number_, bytes.data(), bytes.size()));
    if (count < 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

Descriptor memory_file(std::string_view contents) {
  Descriptor file(memfd_create("limp", MFD_CLOEXEC));
  if (file.number() < 0 || !file.write(contents)) fail_to("make a temporary file");
  lseek(file.number(), 0, SEEK_SET);
  return file;
}

void fail_to(const std::string& what) {
  throw Failure(kExitWriteFailed, fmt::format("cannot {}: {}", what, std::strerror(errno)));
}

std::optional<std::string> read_file(const std::string& path) {
  const Descriptor file = open_to_read(path);
  return file.number() < 0 ? std::nullopt : std::optional(file.contents());
}

std::string digest_of_files(const Words& paths) {
  Digest digest;
  for (const std::string& path : paths) {
    const Descriptor file = open_to_read(path);
    if (file.number() < 0) {
      throw Failure(kExitBadInput, fmt::format("cannot read {}: {}", path, std::strerror(errno)));
    }
    if (!fs::is_regular_file(file.path())) {
      throw Failure(
          kExitBadInput,
          fmt::format("{} is not a plain file, and each point must read it afresh", path));
    }
    for (std::string piece; !(piece = file.read_piece()).empty();) digest.add(piece);
    digest.add(digest.hex());
  }
  return digest.hex();
}

void check_replaceable(const std::string& option, const std::string& path, std::string_view mark) {
  if (path == "-") return;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  const fs::path changed =
      fs::exists(status) ? fs::path(path) : fs::absolute(path).parent_path() / ".";
  if (fs::is_directory(status) || access(changed.c_str(), W_OK) != 0) {
    throw Failure(kExitBadInput,
                  fmt::format("{}: cannot write {}: {}", option, path,
                              std::strerror(fs::is_directory(status) ? EISDIR : errno)));
  }
  if (!fs::is_regular_file(status) || fs::file_size(path, ignored) == 0) return;
  const Descriptor file = open_to_read(path);
  if (file.number() < 0 || file.read_piece().find(mark) == std::string::npos) {
    throw Failure(kExitBadInput, fmt::format("{} holds something that this command did not write; "
                                             "remove it, or name another file with {}",
                                             path, option));
  }
}

void check_distinct(const std::string& option, const std::string& path, const std::string& role,
                    const std::string& other) {
  std::error_code ignored;
  const auto resolved = [&](const std::string& name) {
    return fs::weakly_canonical(fs::absolute(name), ignored);
  };
  if (resolved(path) == resolved(other) || fs::equivalent(path, other, ignored)) {
    throw Failure(kExitBadInput, fmt::format("{} {} would overwrite {}", option, path, role));
  }
}

void write_file(const std::string& path, std::string_view text) {
  Outputs outputs;
  outputs.write(outputs.open(path), text);
  outputs.finish();
}

}  // namespace limp::experiment
