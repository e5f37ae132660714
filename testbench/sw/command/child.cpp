#include "testbench/sw/command/child.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

namespace limp::test {
namespace {

namespace fs = std::filesystem;

void require(bool succeeded, const char* what) {
  if (!succeeded) throw std::system_error(errno, std::generic_category(), what);
}

}  // namespace

Folder::Folder() {
  std::string name = fs::temp_directory_path() / "limp test XXXXXX";
  require(mkdtemp(name.data()) != nullptr, "mkdtemp");
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Folder::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name) << bytes;
}

std::string Folder::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(path_ / name).rdbuf();
  return bytes.str();
}

Child::Child(const Folder& folder, const Words& command, const std::string& input) {
  streams_.write("in", input);
  std::array<int, 2> ends{};
  require(pipe2(ends.data(), O_CLOEXEC) == 0, "pipe");
  output_ = ends[0];

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, (streams_.path() / "in").c_str(),
                                   O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_.path() / "err").c_str(),
                                   O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
  posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());

  Words words = command;
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  errno = posix_spawnp(&pid_, arguments[0], &actions, nullptr, arguments.data(), environ);
  require(errno == 0, arguments[0]);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
}

Child::~Child() {
  close_output();
  if (pid_ < 0) return;
  signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

const std::string& Child::await_output(std::size_t bytes) {
  std::array<char, 4096> block{};
  while (output_ >= 0 && printed_.size() < bytes) {
    const ssize_t count = read(output_, block.data(), block.size());
    require(count >= 0, "read");
    if (count == 0) close_output();
    printed_.append(block.data(), count);
  }
  return printed_;
}

void Child::close_output() {
  if (output_ >= 0) close(std::exchange(output_, -1));
}

void Child::signal(int number) const { kill(pid_, number); }

Outcome Child::finish() {
  await_output(std::string::npos);
  int status = 0;
  require(waitpid(std::exchange(pid_, -1), &status, 0) > 0, "waitpid");
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), printed_,
          streams_.read("err")};
}

}  // namespace limp::test
