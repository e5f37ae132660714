#include "sw/microcode/listing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <ostream>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "sw/microcode/operations.h"

namespace limp {
namespace {

using pkg::Microword;

constexpr std::size_t kLongestLine = 160;  // bytes of source

// OpPeekHead is shown as peek_head.
std::string mnemonic(pkg::Op op) {
  std::string name;
  for (const char letter : std::string_view(pkg::kOpNames[op]).substr(2)) {
    if (std::isupper(letter) != 0 && !name.empty()) name += '_';
    name += static_cast<char>(std::tolower(letter));
  }
  return name;
}

std::string source(pkg::Source from, unsigned tag, unsigned immediate) {
  const auto number = static_cast<std::int16_t>(immediate);
  switch (from) {
    case pkg::kSrcConstant:
      // Only a compiled program's constants are in cells whose addresses a word can know.
      if (tag >= pkg::kTagFirstDeferred && tag < pkg::kTagFirstData) {
        return fmt::format("constant {}", number);
      }
      return tag == pkg::kTagNumeral ? fmt::to_string(number) : fmt::format("<{}:{}>", tag, number);
    case pkg::kSrcNumber:
      return fmt::to_string(number);
    case pkg::kSrcNil:
      return "nil";
    case pkg::kSrcUnset:
      return "unset";
    case pkg::kSrcZero:
      return "0";
    default:
      return fmt::format("r{}", static_cast<unsigned>(from));
  }
}

std::string source(const Microword& word, pkg::Source from) {
  return source(from, word.tag, word.immediate);
}

// Names for the addresses that a word mentions. The firmware's listing has none.
class Labels {
 public:
  Labels() = default;
  Labels(const Image& image, unsigned first, std::set<unsigned> entries)
      : image_(&image), first_(first), entries_(std::move(entries)) {
    for (const auto& [name, address] : image.exports) exports_[address] = name;
  }

  [[nodiscard]] bool is_entry(unsigned address) const { return entries_.count(address) != 0; }

  [[nodiscard]] std::string entry(unsigned address) const {
    if (image_ == nullptr || address >= image_->origins.size()) return fmt::to_string(address);
    const auto exported = exports_.find(address);
    const std::string& name =
        exported != exports_.end() ? exported->second : image_->origins[address].function;
    return fmt::format("{} <{}{}>", address, address < first_ ? "firmware " : "", name);
  }

  // A jump within a function needs no name, and nor does one to an exit, which functions share.
  [[nodiscard]] std::string jump(unsigned from, unsigned to) const {
    const bool is_local = image_ == nullptr || to >= image_->origins.size() ||
                          (to >= first_ && is_exit(image_->words[to])) ||
                          image_->origins[from].function == image_->origins[to].function;
    return is_local ? fmt::to_string(to) : entry(to);
  }

 private:
  const Image* image_ = nullptr;
  unsigned first_ = 0;
  std::set<unsigned> entries_;
  std::map<unsigned, std::string> exports_;
};

bool copies_number(const Microword& word) {
  return word.op == pkg::kOpCopy && word.a == pkg::kSrcNumber;
}

// An entry is copied as any number is. So a number counts as one if no word runs on into it.
std::set<unsigned> copied_entries(const Image& image, unsigned first) {
  std::set<unsigned> entries;
  for (unsigned address = first; address < image.words.size(); ++address) {
    const unsigned number = image.words[address].immediate;
    if (!copies_number(image.words[address]) || number < first || number >= image.words.size()) {
      continue;
    }
    const Microword& before = image.words[number - 1];
    if (before.next != number || is_exit(before) || before.test == pkg::kTestCall ||
        before.test == pkg::kTestJump ||
        image.origins[number - 1].function != image.origins[number].function) {
      entries.insert(number);
    }
  }
  return entries;
}

std::string operation(const Microword& word, const Labels& labels) {
  if (copies_number(word) && labels.is_entry(word.immediate)) {
    return "@" + labels.entry(word.immediate);
  }
  if (word.op == pkg::kOpCopy) return source(word, word.a);
  std::vector<std::string> operands;
  if (word.op == pkg::kOpCons) operands.push_back(fmt::format("<{}>", word.tag));
  if (microcode::names_cell(word.op)) operands.push_back(source(word, word.move0.source));
  if (microcode::is_suspend(word.op)) operands.push_back("@" + labels.entry(word.immediate));
  const unsigned tag = microcode::reads_payloads_only(word.op) ? pkg::kTagNumeral : word.tag;
  const int count = microcode::operand_count(word.op);
  if (count > 0) operands.push_back(source(word.a, tag, word.immediate));
  if (count > 1) operands.push_back(source(word.b, tag, word.immediate));
  return fmt::format("{}({})", mnemonic(word.op), fmt::join(operands, ", "));
}

std::string effects(const Microword& word, const Labels& labels) {
  std::vector<std::string> parts;
  if (microcode::writes_register(word.op)) {
    parts.push_back(fmt::format("r{} = {}", word.dest, operation(word, labels)));
  } else if (word.op != pkg::kOpNone) {
    parts.push_back(operation(word, labels));
  }
  const auto add_move = [&](const pkg::Move& move) {
    if (move.source == pkg::kSrcOtherField) {
      const char* side = word.op == pkg::kOpHead ? "tail" : "head";
      parts.push_back(fmt::format("r{} = {}({})", move.dest, side, source(word, word.a)));
    } else if (move.source != pkg::kSrcNone) {
      parts.push_back(fmt::format("r{} = {}", move.dest, source(word, move.source)));
    }
  };
  if (!microcode::names_cell(word.op)) add_move(word.move0);
  add_move(word.move1);
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string condition(const Microword& word) {
  const std::string y = source(word.y, pkg::kTagNumeral, word.high << 8 | word.low);
  const auto compare = [&](const char* holds, const char* fails) {
    return fmt::format("r{} {} {}", word.x, word.negate ? fails : holds, y);
  };
  switch (word.test) {
    case pkg::kTestSame:
      return compare("is", "is not");
    case pkg::kTestEqual:
      return compare("==", "!=");
    case pkg::kTestLess:
      return compare("<", ">=");
    case pkg::kTestBelow:
      return compare("<u", ">=u");
    case pkg::kTestNumerals:
      return fmt::format("{}numerals(r{}, {})", word.negate ? "not " : "", word.x, y);
    case pkg::kTestSparks:
      return word.negate ? "not sparks" : "sparks";
    case pkg::kTestSelect:
      return fmt::format("numeral r{} in {}..{}", word.x, word.low, word.high);
    case pkg::kTestSwitch:
      return fmt::format("r{} in {}..{}", word.x, word.low, word.high);
    default:
      if (word.low == word.high) {
        return fmt::format("tag(r{}) {} {}", word.x, word.negate ? "!=" : "==", word.low);
      }
      return fmt::format("tag(r{}) {}in {}..{}", word.x, word.negate ? "not " : "", word.low,
                         word.high);
  }
}

std::string describe(const Microword& word, unsigned address, const Labels& labels) {
  if (word.test == pkg::kTestReturn) {
    return word.op == pkg::kOpNone ? "return" : "return " + operation(word, labels);
  }
  std::vector<std::string> parts;
  if (std::string done = effects(word, labels); !done.empty()) parts.push_back(std::move(done));
  if (microcode::is_conditional(word.test)) {
    const char* verb = microcode::is_table(word.test) ? "table" : "goto";
    parts.insert(
        word.guard ? parts.begin() : parts.end(),
        fmt::format("if {} {} {}", condition(word), verb, labels.jump(address, word.target)));
  }
  if (word.test == pkg::kTestCall) {
    parts.push_back(
        fmt::format("r{} = call {} then {}", word.x, labels.entry(word.next), word.target));
  } else if (word.test == pkg::kTestJump) {
    parts.push_back(fmt::format("goto r{}", word.x));
  } else if (word.op != pkg::kOpConverge && (word.next != address + 1 || parts.empty())) {
    parts.push_back(fmt::format("goto {}", labels.jump(address, word.next)));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string live_registers(unsigned live) {
  std::string shown;
  for (int reg = 0; reg < pkg::kRegisters; ++reg) {
    shown += (live >> reg & 1U) != 0 ? static_cast<char>('0' + reg) : '.';
  }
  return shown;
}

using Lines = std::vector<std::string>;

// Without their indentation, or anything that would command a terminal.
Lines lines_of(const std::string& text) {
  Lines lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    std::string line = text.substr(start, end - start);
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    std::replace_if(
        line.begin(), line.end(), [](unsigned char byte) { return std::iscntrl(byte) != 0; }, ' ');
    line.erase(line.find_last_not_of(' ') + 1);
    lines.push_back(line.erase(0, line.find_first_not_of(' ')));
  }
  return lines;
}

std::string source_line(const SourcePosition& origin, const std::map<std::string, Lines>& files) {
  if (origin.line <= 0) return origin.file;
  std::string place = fmt::format("{}:{}", origin.file, origin.line);
  const auto file = files.find(origin.file);
  const auto index = static_cast<std::size_t>(origin.line - 1);
  if (file == files.end() || index >= file->second.size()) return place;
  std::string line = file->second[index];
  if (line.size() <= kLongestLine) return place + ": " + line;
  std::size_t end = kLongestLine;
  while (end > 0 && (line[end] & 0xC0) == 0x80) --end;
  return place + ": " + line.erase(end) + "...";
}

}  // namespace

void print_listing(const Image& image, std::ostream& out) {
  out << fmt::format("{} of {} microwords, {} of {} bytes of text\n", image.words.size(),
                     1 << pkg::kPcBits, image.text.size(), 1 << pkg::kTextBits);
  for (unsigned address = 0; address < image.words.size(); ++address) {
    const Microword& word = image.words[address];
    const SourcePosition& origin = image.origins.at(address);
    if (address == 0 || origin.function != image.origins[address - 1].function) {
      out << '\n' << origin.function << ":\n";
    }
    out << fmt::format("{:5}  {}  {:<72}  {}:{}\n", address, live_registers(word.live),
                       describe(word, address, {}), origin.file, origin.line);
  }
}

void print_program_listing(const Image& image, std::size_t count, const SourceFiles& files,
                           std::ostream& out) {
  const auto first = static_cast<unsigned>(image.words.size() - count);
  out << fmt::format("{} compiled microwords, after the firmware's {}\n", count, first);
  const Labels labels(image, first, copied_entries(image, first));
  std::map<std::string, Lines> lines;
  for (const auto& [name, text] : files) lines[name] = lines_of(text);
  std::string shown;
  for (unsigned address = first; address < image.words.size(); ++address) {
    const Microword& word = image.words[address];
    const SourcePosition& origin = image.origins.at(address);
    if (address == first || origin.function != image.origins[address - 1].function) {
      out << '\n' << origin.function << ":\n";
      shown.clear();
    }
    if (const std::string line = source_line(origin, lines); line != shown) {
      shown = line;
      if (!line.empty()) out << "  | " << line << '\n';
    }
    out << fmt::format("{:5}  {}  {}\n", address, live_registers(word.live),
                       describe(word, address, labels));
  }
}

}  // namespace limp
