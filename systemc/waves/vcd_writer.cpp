#include "systemc/waves/vcd_writer.h"

#include <algorithm>

namespace limp {

// IEEE 1364 has no scope for a struct, so every scope is a module.
void VcdWriter::declare(const std::vector<Declaration>& hierarchy) {
  text_ += "$version LiMP $end\n$timescale 1ns $end\n";
  for (const Declaration& entry : hierarchy) {
    if (entry.kind == Declaration::Kind::kScopeBegins) {
      text_ += "$scope module " + entry.name + " $end\n";
    } else if (entry.kind == Declaration::Kind::kScopeEnds) {
      text_ += "$upscope $end\n";
    } else {
      if (entry.signal == static_cast<int>(is_vector_.size()))
        is_vector_.push_back(entry.width > 1);
      text_ += "$var wire " + std::to_string(entry.width) + " ";
      append_code(entry.signal);
      text_ += " " + entry.name + " $end\n";
    }
  }
  text_ += "$enddefinitions $end\n";
}

void VcdWriter::advance(std::uint64_t nanoseconds) {
  constexpr std::size_t kBlockBytes = 1 << 16;
  if (text_.size() >= kBlockBytes) finish();
  text_ += "#" + std::to_string(nanoseconds) + "\n";
}

void VcdWriter::change(int signal, std::string_view bits) {
  if (is_vector_[signal]) text_ += 'b';
  text_ += bits.substr(std::min(bits.find_first_not_of('0'), bits.size() - 1));
  if (is_vector_[signal]) text_ += ' ';
  append_code(signal);
  text_ += '\n';
}

void VcdWriter::finish() {
  file_.append(text_);
  text_.clear();
}

// A signal's code is its number, in the printable characters.
void VcdWriter::append_code(int signal) {
  constexpr int kBase = '~' - '!' + 1;
  for (; signal >= 0; signal = signal / kBase - 1) text_ += static_cast<char>('!' + signal % kBase);
}

}  // namespace limp
