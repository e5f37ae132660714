// Compiles a few lines of firmware while a test runs.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "sw/microcode/compiler.h"
#include "testbench/support/catch.h"

namespace limp {

// Each source is a file snippet.cpp that starts with dsi.h and its namespace at hand.
inline Image compile_snippets(const std::vector<std::string>& sources) {
  const std::filesystem::path folder = LIMP_SCRATCH_DIR;
  std::filesystem::create_directories(folder);
  std::vector<std::string> bitcode_files;
  for (const std::string& source : sources) {
    const std::string file = folder / (std::to_string(bitcode_files.size()) + ".cpp");
    std::ofstream(file) << "#include \"firmware/dsi.h\"\n"
                           "using namespace dsi;\n"
                           "#line 1 \"snippet.cpp\"\n"
                        << source;
    bitcode_files.push_back(file + ".bc");
    const std::string command =
        LIMP_CLANG_COMMAND " '" + file + "' -o '" + bitcode_files.back() + "'";
    REQUIRE(std::system(command.c_str()) == 0);
  }
  return microcode::compile(bitcode_files);
}

inline Image compile_snippet(const std::string& source) { return compile_snippets({source}); }

}  // namespace limp
