// ./limp, copied into a toy project, with stand-ins for Debian's package tools.
#include <filesystem>
#include <string>

#include "testbench/support/catch.h"
#include "testbench/sw/command/child.h"

namespace limp::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* kToyProject = R"(cmake_minimum_required(VERSION 3.25)
project(toy NONE)
add_custom_target(limp COMMAND echo built >>../../builds
                       COMMAND ${CMAKE_COMMAND} -E copy ../sw/program limp)
)";

class Launcher {
 protected:
  Launcher() {
    folder.write("a project/CMakeLists.txt", kToyProject);
    folder.write("a project/sw/tools/setup/packages.txt", "# A comment\npresent\nabsent  # why\n");
    for (const char* name : {"firmware", "rtl", "systemc"}) {
      fs::create_directory(folder.path() / "a project" / name);
    }
    for (const char* name : {"limp", "sw/tools/setup/setup.sh"}) {
      fs::copy(fs::path(LIMP_ROOT) / name, folder.path() / "a project" / name);
    }
    write_script("a project/sw/program", R"(echo "first $1"; cat; exit 3)");
    write_script("bin/dpkg-query", "echo installed present; echo config-files absent");
    write_script("bin/apt-get", R"(cat; echo "apt-get $*")");
    write_script("bin/sudo", R"(exec "$@")");
  }

  void write_script(const std::string& name, const std::string& body) const {
    folder.write(name, "#!/bin/sh\n" + body + "\n");
    fs::permissions(folder.path() / name, fs::perms::owner_all);
  }

  static Words command(const std::string& launcher = "a project/limp") {
    return {"sh", "-c", R"(PATH="$PWD/bin:$PATH" exec "$0" 'two words')", launcher};
  }
  Outcome launch() const { return Child(folder, command(), "input").finish(); }

  Folder folder;
};

TEST_CASE_METHOD(Launcher, "set-up says what it installs, and leaves the program its streams") {
  const Outcome first = launch();
  CHECK(first.status == 3);
  CHECK(first.out == "first two words\ninput");
  CHECK_THAT(first.err, Contains("apt-get: absent\napt-get update") &&
                            Contains("apt-get install") && !Contains("present"));
}

TEST_CASE_METHOD(Launcher, "only a change to the sources builds again") {
  launch();
  CHECK(launch().err.empty());
  write_script("a project/sw/program", "echo second");
  CHECK(launch().out == "second\n");
  CHECK(folder.read("builds") == "built\nbuilt\n");
}

TEST_CASE_METHOD(Launcher, "warnings are errors only in a build with LIMP_WERROR=1") {
  for (const std::string setting : {"1", "", "1", "0"}) {
    write_script("a project/sw/program", "echo " + setting);
    Words words = command();
    words.insert(words.begin(), {"env", "LIMP_WERROR=" + setting});
    CHECK(Child(folder, words).finish().out == setting + "\n");
    CHECK_THAT(folder.read("a project/build/CMakeCache.txt"),
               Contains(setting == "1" ? "LIMP_WERROR:BOOL=ON" : "LIMP_WERROR:BOOL=OFF"));
  }
}

TEST_CASE_METHOD(Launcher, "two launchers at once build once") {
  Child one(folder, command());
  Child other(folder, command());
  CHECK(one.finish().out == "first two words\n");
  CHECK(other.finish().out == "first two words\n");
  CHECK(folder.read("builds") == "built\n");
}

TEST_CASE_METHOD(Launcher, "a project that has moved builds where it is") {
  launch();
  fs::rename(folder.path() / "a project", folder.path() / "moved");
  write_script("moved/sw/program", "echo second");
  CHECK(Child(folder, command("moved/limp")).finish().out == "second\n");
}

TEST_CASE_METHOD(Launcher, "a failed build does not run the stale program") {
  launch();
  folder.write("a project/CMakeLists.txt", "nonsense(");
  for (int attempt = 0; attempt < 2; ++attempt) {
    const Outcome failed = launch();
    CHECK(failed.status == 70);
    CHECK(failed.out.empty());
    CHECK_THAT(failed.err, Contains("could not build"));
  }
}

}  // namespace
}  // namespace limp::test
