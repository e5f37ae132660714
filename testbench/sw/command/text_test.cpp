// Source files as people save them, and how a place in one is shown.
#include <string>
#include <string_view>

#include "sw/host/excerpt.h"
#include "sw/host/text_decoder.h"
#include "testbench/support/catch.h"
#include "testbench/sw/command/child.h"

namespace limp::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using namespace std::string_literals;

// The same program in two of the compiler's encodings.
#define PROGRAM "| caf\u00e9\nX = [\"\u00e9\U0001d400\" 2]\nX\n\"a\nb\"\n"
const std::string kClean = PROGRAM;
constexpr std::u16string_view kClean16 = u"" PROGRAM;
constexpr std::u32string_view kClean32 = U"" PROGRAM;
const std::string kPrinted = "[\u00e9\U0001d400 2]\na\nb\n";

enum class Order { kLittle, kBig };

template <typename Unit>
std::string bytes_of(std::basic_string_view<Unit> units, Order order) {
  std::string bytes;
  for (const Unit unit : units) {
    for (std::size_t at = 0; at < sizeof unit; ++at) {
      bytes += static_cast<char>(unit >> 8 * (order == Order::kLittle ? at : sizeof unit - 1 - at));
    }
  }
  return bytes;
}

std::string replaced(const std::string& text, char old, const std::string& by) {
  std::string result;
  for (const char byte : text) result += byte == old ? by : std::string(1, byte);
  return result;
}

std::string times(int count, const std::string& text) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

Outcome run(const std::string& bytes, const std::string& file = "f.daisy") {
  const Folder folder;
  folder.write("f.daisy", bytes);
  return Child(folder, {LIMP_BINARY, "run", "--engine", "native", file}, bytes).finish();
}

TEST_CASE("each saved form of a file reads as the clean one does") {
  const std::string bytes = GENERATE(values<std::string>({
      kClean,
      "\ufeff" + kClean,
      "\xff\xfe" + bytes_of(kClean16, Order::kLittle),
      "\xfe\xff" + bytes_of(kClean16, Order::kBig),
      bytes_of(kClean16, Order::kLittle),
      bytes_of(kClean16, Order::kBig),
      "\xff\xfe\0\0"s + bytes_of(kClean32, Order::kLittle),
      "\0\0\xfe\xff"s + bytes_of(kClean32, Order::kBig),
      replaced(kClean, '\n', "\r\n"),
      replaced(kClean, '\n', "\r"),
      replaced(kClean, ' ', "\t"),
      replaced(kClean, ' ', "\u00a0"),
      kClean.substr(0, kClean.size() - 1),
  }));
  const Outcome done = run(bytes, GENERATE("f.daisy", "-"));
  CHECK(done.status == 0);
  CHECK(done.out == kPrinted);
  CHECK(done.err.empty());
  CHECK(Child(Folder(), {LIMP_BINARY, "repl", "--engine", "native"}, bytes).finish().out ==
        kPrinted);
}

TEST_CASE("an empty file is an empty program, with or without a mark") {
  const Outcome done = run(GENERATE(as<std::string>(), "", "\ufeff", "\xff\xfe", "\r\n"));
  CHECK(done.status == 0);
  CHECK((done.out + done.err).empty());
}

TEST_CASE("a file that cannot be read for certain gets a message that names the cause") {
  const auto [bytes, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"1\r\n\"caf\xe9\"", "f.daisy:2:5: ", "Windows-1252"},
      {"1 \x93x\x94", "f.daisy:1:3: ", "Windows-1252"},
      {"\u201cx\u201d", "f.daisy:1:1: ", "typographic quote"},
      {"1 2\0"s, "f.daisy:1:4: ", "control character 0"},
      {bytes_of(kClean16, Order::kLittle) + "x", "limp: cannot read f.daisy: ", "UTF-16"},
  }));
  const Outcome refused = run(bytes);
  CHECK(refused.status == 2);
  CHECK(refused.out.empty());
  CHECK_THAT(refused.err, StartsWith(place) && Contains(cause));
}

TEST_CASE("data is never taken for UTF-16 without a mark") {
  CHECK(TextDecoder(Content::kData).decode("a\0b\0"s, true) == "a\0b\0"s);
}

TEST_CASE("endless standard input is refused, by a run and by a session") {
  const std::string script = GENERATE(R"(yes | "$0" run -)", R"("$0" </dev/zero)");
  const Outcome refused = Child(Folder(), {"sh", "-c", script, LIMP_BINARY}).finish();
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("standard input: it is larger than 64 MiB"));
}

TEST_CASE("a list of 100,000 elements is read and printed") {
  std::string list = "[0";
  for (int element = 1; element < 100'000; ++element) list += " " + std::to_string(element);
  const Outcome done = run(list + "]");
  CHECK(done.status == 0);
  CHECK((done.out == list + "]\n"));
}

TEST_CASE("brackets nested 100,000 deep are refused in a few short lines") {
  const std::string pair = GENERATE("[]", "()", "{}", "<>");
  const Outcome refused = run(times(100'000, {pair[0]}) + "1" + times(100'000, {pair[1]}));
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, StartsWith("f.daisy:1:") && Contains("nest"));
  CHECK(refused.err.size() < 400);
}

TEST_CASE("the caret stands under its character, whatever comes before") {
  CHECK(excerpt("a\r\nb\rcd)\ne", 3, 3) == "  cd)\n    ^\n");
  CHECK(excerpt("\ufeffa)", 1, 2) == "  a)\n   ^\n");
  CHECK(excerpt("a\t)", 1, 3) == "  a       )\n          ^\n");
  CHECK(excerpt("\u6f22\u5b57)", 1, 3) == "  \u6f22\u5b57)\n      ^\n");
  CHECK(excerpt("e\u0301)", 1, 3) == "  e\u0301)\n   ^\n");
  CHECK(excerpt("inc:", 1, 5) == "  inc:\n      ^\n");
  CHECK(excerpt("a", 2, 1).empty());
}

TEST_CASE("an excerpt shows no byte that a terminal would act on") {
  CHECK(excerpt("\033[J\xe9\0"s, 1, 4) == "  \ufffd[J\ufffd\ufffd\n     ^\n");
}

TEST_CASE("a long line is cut to the part around the caret") {
  const std::string line = times(500, "a") + ")" + times(500, "b");
  CHECK(excerpt(line, 1, 501) ==
        "  ..." + times(52, "a") + ")" + times(19, "b") + "...\n" + times(57, " ") + "^\n");
  CHECK(excerpt(line, 1, 1) == "  " + times(72, "a") + "...\n  ^\n");
  CHECK(excerpt(line, 1, 1001) == "  ..." + times(72, "b") + "\n" + times(76, " ") + "^\n");
}

}  // namespace
}  // namespace limp::test
