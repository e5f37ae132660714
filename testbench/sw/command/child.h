// Runs a real program as a user's shell would, in a folder of its own.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace limp::test {

using Words = std::vector<std::string>;

// A temporary folder, with a space in its name.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

struct Outcome {
  int status = 0;  // minus the signal, if one killed it
  std::string out;
  std::string err;
};

// Standard output is a pipe; standard input and error are files.
class Child {
 public:
  Child(const Folder& folder, const Words& command, const std::string& input = "");
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  // Waits until it has printed this much in all, or has ended. Returns all that it has printed.
  const std::string& await_output(std::size_t bytes);
  void close_output();
  void signal(int number) const;
  Outcome finish();

 private:
  Folder streams_;
  pid_t pid_ = -1;
  int output_ = -1;
  std::string printed_;
};

}  // namespace limp::test
