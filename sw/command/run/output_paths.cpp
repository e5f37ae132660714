#include "sw/command/run/output_paths.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <vector>

#include "sw/host/exit_status.h"
#include "sw/observe/save_file.h"

namespace limp::command {
namespace {

namespace fs = std::filesystem;

// An errno, or 0.
int obstacle_to_writing(const std::string& path) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
  if (file >= 0) {
    close(file);
    unlink(path.c_str());
    return 0;
  }
  if (errno != EEXIST) return errno;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return EISDIR;
  return access(path.c_str(), W_OK) == 0 ? 0 : errno;
}

// A file that the run reads or writes.
struct Use {
  std::string role;
  std::string path;
  std::optional<struct stat> status;  // if it exists
};

Use use_of(const std::string& role, const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return {role, path, std::nullopt};
  return {role, path, status};
}

Use use_of_stream(const std::string& role, int stream) {
  struct stat status{};
  if (fstat(stream, &status) != 0) return {role, "-", std::nullopt};
  return {role, "-", status};
}

Use use_of_input(const std::string& role, const std::string& path) {
  return path == "-" ? use_of_stream(role, STDIN_FILENO) : use_of(role, path);
}

// A terminal, a socket or /dev/null can serve many purposes at once.
bool clash(const Use& left, const Use& right) {
  if (left.status && right.status) {
    return left.status->st_dev == right.status->st_dev &&
           left.status->st_ino == right.status->st_ino && !S_ISCHR(left.status->st_mode) &&
           !S_ISSOCK(left.status->st_mode);
  }
  if (left.status || right.status) return false;
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(left.path), ignored) ==
         fs::weakly_canonical(fs::absolute(right.path), ignored);
}

std::vector<Use> files_read(const RunOptions& options) {
  std::vector<Use> uses;
  uses.reserve(options.files.size() + options.inputs.size() + 1);
  for (const std::string& path : options.files) uses.push_back(use_of_input("the program", path));
  for (const auto& [number, path] : options.inputs) {
    uses.push_back(use_of_input(fmt::format("input {}", number), path));
  }
  uses.push_back(use_of_stream("standard input", STDIN_FILENO));
  return uses;
}

// A folder that is not there yet can be made wherever a file can.
void add_waveform(const std::string& path, std::vector<Use>& uses) {
  std::error_code ignored;
  if (fs::is_fifo(path, ignored) || fs::is_socket(path, ignored)) {
    limp::refuse(
        fmt::format("--waves: cannot write {}: a waveform needs a file, not a pipe", path));
  }
  uses.push_back(use_of("--waves", path));
  const auto companions = observe::companions_of(path);
  if (!companions) return;
  uses.push_back(use_of("--waves' save file", companions->save_file));
  const Use folder = use_of("--waves' filters", companions->filter_folder);
  if (!folder.status) return uses.push_back(folder);
  for (const std::string& filter : companions->filters) uses.push_back(use_of(folder.role, filter));
}

std::vector<Use> records_written(const RunOptions& options) {
  std::vector<Use> uses;
  if (!options.config.waves.empty()) add_waveform(options.config.waves, uses);
  if (!options.timeline.empty()) uses.push_back(use_of("--timeline", options.timeline));
  if (!options.trace.empty()) uses.push_back(use_of("--trace", options.trace));
  if (const std::string log = options.messages.value_or(""); !log.empty() && log != "-") {
    uses.push_back(use_of("--messages", log));
  }
  return uses;
}

std::vector<Use> files_written(const RunOptions& options) {
  std::vector<Use> uses;
  if (!options.stats.empty()) uses.push_back(use_of("--stats", options.stats));
  for (const Use& record : records_written(options)) uses.push_back(record);
  for (const auto& [number, path] : options.outputs) {
    if (path != "-") uses.push_back(use_of(fmt::format("--output {}", number), path));
  }
  return uses;
}

void check_records_against(const Use& stream, const RunOptions& options) {
  if (!stream.status || !S_ISREG(stream.status->st_mode)) return;
  for (const Use& record : records_written(options)) {
    if (!clash(stream, record)) continue;
    limp::refuse(fmt::format("{} {} is also {}", record.role, record.path, stream.role));
  }
}

// Two writers of one plain file would overwrite each other, and one that is read would never end.
void check_standard_output(const RunOptions& options) {
  const Use output = use_of_stream("standard output", STDOUT_FILENO);
  if (!output.status || !S_ISREG(output.status->st_mode)) return;
  for (const auto& [number, path] : options.inputs) {
    if (clash(output, use_of_input("", path))) {
      limp::refuse(fmt::format("--input {}={} is also standard output", number, path));
    }
  }
  for (const auto& [number, path] : options.outputs) {
    if (path != "-" && clash(output, use_of("", path))) {
      limp::refuse(
          fmt::format("--output {0}={1} is also standard output; say {0}=-", number, path));
    }
  }
}

}  // namespace

void check_output_paths(const RunOptions& options) {
  const std::vector<Use> read = files_read(options);
  const std::vector<Use> written = files_written(options);
  for (auto use = written.begin(); use != written.end(); ++use) {
    if (const int error = obstacle_to_writing(use->path)) {
      limp::refuse(
          fmt::format("{}: cannot write {}: {}", use->role, use->path, std::strerror(error)));
    }
    for (const Use& input : read) {
      if (!clash(*use, input)) continue;
      limp::refuse(fmt::format("{} {} would overwrite {}", use->role, use->path, input.role));
    }
    for (auto other = written.begin(); other != use; ++other) {
      if (!clash(*use, *other)) continue;
      limp::refuse(fmt::format("{} and {} need a file each, but both name {}", other->role,
                               use->role, use->path));
    }
  }
  check_standard_output(options);
  check_records_against(use_of_stream("standard output", STDOUT_FILENO), options);
  check_records_against(use_of_stream("standard error", STDERR_FILENO), options);
}

}  // namespace limp::command
