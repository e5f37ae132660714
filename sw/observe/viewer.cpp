#include "sw/observe/viewer.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <vector>

#include "sw/host/exit_status.h"
#include "sw/observe/save_file.h"

namespace limp::observe {
namespace {

namespace fs = std::filesystem;

constexpr const char* kViewer = "gtkwave";

std::string variable(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool is_installed() {
  std::istringstream folders(variable("PATH"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path program = fs::path(folder) / kViewer;
    if (is_file(program) && access(program.c_str(), X_OK) == 0) return true;
  }
  return false;
}

// Returns the options that name the files. They are absolute, or GTKWave may take them for options.
std::vector<std::string> files_to_open(const std::string& path) {
  if (access(path.c_str(), R_OK) != 0) {
    refuse(fmt::format("cannot read {}: {}; 'limp run --waves FILE.fst' writes a waveform", path,
                       std::strerror(errno)));
  }
  const std::string file = fs::absolute(path);
  if (is_file(file) && has_suffix(file, ".gtkw")) return {file};
  const auto companions = companions_of(file);
  if (!is_file(file) || !companions) {
    refuse(path + ": expected a file that ends in .fst, .vcd or .gtkw, since GTKWave goes by that");
  }
  if (fs::file_size(file) == 0) refuse(path + " is empty");
  if (is_file(companions->save_file)) return {file, companions->save_file};
  std::cerr << "limp: warning: there is no " << companions->save_file
            << ", so no signals will show until you choose them\n";
  return {file};
}

}  // namespace

void view_waves(const std::string& path) {
  std::vector<std::string> words = files_to_open(path);
  if (!is_installed()) {
    refuse("gtkwave is not installed; on Debian, 'sudo apt-get install gtkwave' installs it");
  }
  if (variable("DISPLAY").empty() && variable("WAYLAND_DISPLAY").empty()) {
    refuse(
        "GTKWave needs a display, and DISPLAY is not set. Log in with 'ssh -X', or copy the "
        "waveform, its .gtkw file and its .filters folder to a desktop and open the .gtkw there");
  }
  words.insert(words.begin(), {kViewer, "--rcvar", "splash_disable on"});
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::signal(SIGPIPE, SIG_DFL);
  execvp(kViewer, arguments.data());
  refuse(fmt::format("cannot run {}: {}", kViewer, std::strerror(errno)));
}

}  // namespace limp::observe
