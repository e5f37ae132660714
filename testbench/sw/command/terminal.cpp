#include "testbench/sw/command/terminal.h"

#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <utility>
#include <vector>

namespace limp::test {
namespace {

// These only keep a failing test from hanging.
constexpr int kPatienceMilliseconds = 120'000;
constexpr std::size_t kMostShown = 1 << 20;

std::vector<std::string> words_of(pid_t pid, const char* file) {
  std::ifstream stream("/proc/" + std::to_string(pid) + "/" + file);
  return {std::istream_iterator<std::string>(stream), {}};
}

}  // namespace

Terminal::Terminal(const Folder& folder, const Words& command) {
  Words words{"env", "TERM=xterm", "LC_ALL=C", "EDITRC=/dev/null",
              "XDG_STATE_HOME=" + (folder.path() / "state").string()};
  words.insert(words.end(), command.begin(), command.end());
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const winsize size{24, 80, 0, 0};
  pid_ = forkpty(&master_, nullptr, nullptr, &size);
  if (pid_ < 0) throw std::runtime_error("no pseudo-terminal is to be had");
  if (pid_ != 0) return;
  if (chdir(folder.path().c_str()) == 0) execvp(arguments[0], arguments.data());
  std::_Exit(EXIT_FAILURE);
}

Terminal::~Terminal() {
  close(master_);
  if (pid_ < 0) return;
  signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Terminal::type(const std::string& keys) const {
  if (write(master_, keys.data(), keys.size()) != static_cast<ssize_t>(keys.size())) {
    throw std::runtime_error("the terminal takes no keys");
  }
}

bool Terminal::read_more() {
  pollfd output{master_, POLLIN, 0};
  if (shown_.size() > kMostShown || poll(&output, 1, kPatienceMilliseconds) <= 0) return false;
  std::array<char, 4096> block{};
  const ssize_t count = read(master_, block.data(), block.size());
  if (count <= 0) return false;
  std::remove_copy(block.begin(), block.begin() + count, std::back_inserter(shown_), '\r');
  return true;
}

std::string Terminal::await(const std::string& text) {
  while (shown_.find(text) == std::string::npos) {
    if (!read_more()) throw std::runtime_error("no '" + text + "' in: " + shown_.substr(0, 2000));
  }
  std::string taken = shown_.substr(0, shown_.find(text) + text.size());
  shown_.erase(0, taken.size());
  return taken;
}

std::string Terminal::usage_once_asleep() const {
  // Fields of proc(5), from 0.
  constexpr int kState = 2;
  constexpr int kUserTime = 13;
  constexpr int kSystemTime = 14;
  for (int waited = 0; words_of(pid_, "stat").at(kState) != "S"; ++waited) {
    if (waited == kPatienceMilliseconds) throw std::runtime_error("the program never sleeps");
    poll(nullptr, 0, 1);
  }
  const std::vector<std::string> stat = words_of(pid_, "stat");
  const std::vector<std::string> status = words_of(pid_, "status");
  const auto wakings = std::find(status.begin(), status.end(), "voluntary_ctxt_switches:");
  return stat.at(kUserTime) + " " + stat.at(kSystemTime) + " " +
         (wakings != status.end() ? wakings[1] : "");
}

void Terminal::signal(int number) const { kill(pid_, number); }

int Terminal::finish() {
  while (read_more()) shown_.clear();
  signal(SIGKILL);  // in case it has not ended
  int status = 0;
  waitpid(std::exchange(pid_, -1), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

}  // namespace limp::test
