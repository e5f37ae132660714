// A compiled firmware: what the host loads into every LPE, and where each word came from.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "limp_pkg.h"

namespace limp {

struct SourcePosition {
  std::string function;
  std::string file;  // relative to the repository
  int line = 0;
};

struct Image {
  std::vector<pkg::Microword> words;    // the control store, from address 0
  std::vector<SourcePosition> origins;  // one for each word
  std::vector<unsigned char> text;      // the text store
  // Where the functions start that other code may call, with its arguments from r0 up.
  std::map<std::string, int> exports{};
};

// It ends a call or a suspension. Functions may share such a word, which has the origin of one.
inline bool is_exit(const pkg::Microword& word) {
  return word.test == pkg::kTestReturn || word.op == pkg::kOpConverge;
}

}  // namespace limp
