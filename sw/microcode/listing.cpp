#include "sw/microcode/listing.h"

#include <fmt/format.h>

#include <cctype>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "sw/microcode/operations.h"

namespace limp {
namespace {

using pkg::Microword;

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

std::string operation(const Microword& word) {
  if (word.op == pkg::kOpCopy) return source(word, word.a);
  std::vector<std::string> operands;
  if (word.op == pkg::kOpCons) operands.push_back(fmt::format("<{}>", word.tag));
  if (microcode::names_cell(word.op)) operands.push_back(source(word, word.move0.source));
  if (microcode::is_suspend(word.op)) operands.push_back(fmt::format("@{}", word.immediate));
  const unsigned tag = microcode::reads_payloads_only(word.op) ? pkg::kTagNumeral : word.tag;
  const int count = microcode::operand_count(word.op);
  if (count > 0) operands.push_back(source(word.a, tag, word.immediate));
  if (count > 1) operands.push_back(source(word.b, tag, word.immediate));
  return fmt::format("{}({})", mnemonic(word.op), fmt::join(operands, ", "));
}

std::string effects(const Microword& word) {
  std::vector<std::string> parts;
  if (microcode::writes_register(word.op)) {
    parts.push_back(fmt::format("r{} = {}", word.dest, operation(word)));
  } else if (word.op != pkg::kOpNone) {
    parts.push_back(operation(word));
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

std::string describe(const Microword& word, unsigned address) {
  if (word.test == pkg::kTestReturn) {
    return word.op == pkg::kOpNone ? "return" : "return " + operation(word);
  }
  std::vector<std::string> parts;
  if (std::string done = effects(word); !done.empty()) parts.push_back(std::move(done));
  if (microcode::is_conditional(word.test)) {
    const char* verb = microcode::is_table(word.test) ? "table" : "goto";
    parts.insert(word.guard ? parts.begin() : parts.end(),
                 fmt::format("if {} {} {}", condition(word), verb, word.target));
  }
  if (word.test == pkg::kTestCall) {
    parts.push_back(fmt::format("r{} = call {} then {}", word.x, word.next, word.target));
  } else if (word.test == pkg::kTestJump) {
    parts.push_back(fmt::format("goto r{}", word.x));
  } else if (word.op != pkg::kOpConverge && (word.next != address + 1 || parts.empty())) {
    parts.push_back(fmt::format("goto {}", word.next));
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
                       describe(word, address), origin.file, origin.line);
  }
}

}  // namespace limp
