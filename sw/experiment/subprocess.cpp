#include "sw/experiment/subprocess.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "sw/host/exit_status.h"

namespace limp::experiment {
namespace {

constexpr int kCouldNotStart = 127;
constexpr std::size_t kLongestFailure = 400;

[[noreturn]] void become(Words& command) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::signal(SIGPIPE, SIG_DFL);
  execvp(arguments[0], arguments.data());
  std::fprintf(stderr, "cannot run %s: %s\n", arguments[0],
               errno == ENOENT ? "it is not installed, or not in PATH" : std::strerror(errno));
  _exit(kCouldNotStart);
}

}  // namespace

std::string own_path() { return std::filesystem::read_symlink(kThisProgram); }

Subprocess::Subprocess(Words command, std::string_view input, int shared) {
  const Descriptor given = memory_file(input);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to("start " + command[0]);
  output_ = Descriptor(ends[0]);
  const Descriptor written(ends[1]);

  // If it were inherited as ignored, no status could be had.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) fail_to("start " + command[0]);
  if (pid_ > 0) return;
  // The parent may have died before the request took effect.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(kCouldNotStart);
  dup2(given.number(), STDIN_FILENO);
  dup2(written.number(), STDOUT_FILENO);
  dup2(errors_.number(), STDERR_FILENO);
  if (shared >= 0) fcntl(shared, F_SETFD, 0);
  become(command);
}

Subprocess::~Subprocess() {
  if (pid_ < 0) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

Exit Subprocess::wait() {
  int status = 0;
  if (TEMP_FAILURE_RETRY(waitpid(pid_, &status, 0)) < 0) fail_to("wait for a child");
  pid_ = -1;
  if (WIFEXITED(status)) return {WEXITSTATUS(status), 0, errors_.contents()};
  return {kExitSignalBase + WTERMSIG(status), WTERMSIG(status), errors_.contents()};
}

Reply run_tool(const Words& command, std::string_view input) {
  Subprocess tool(command, input);
  Reply reply;
  for (std::string piece; !(piece = tool.read_piece()).empty();) reply.output += piece;
  const Exit exit = tool.wait();
  if (exit.status != 0) {
    reply.failure = exit.errors.empty()
                        ? fmt::format("{} ended with status {}", command[0], exit.status)
                        : printable(exit.errors, kLongestFailure);
  }
  return reply;
}

}  // namespace limp::experiment
