// The quality of the code, its `live` sets and its listing.
#include <algorithm>
#include <sstream>

#include "sw/engine/string_device.h"
#include "sw/microcode/listing.h"
#include "systemc/rtl_engine.h"
#include "testbench/sw/microcode/snippet.h"

namespace limp {
namespace {

using Words = std::vector<pkg::Microword>;

// Compiles `Citation f(Citation, Citation)` as a suspension, so that nothing inlines it.
Image compile_f(const std::string& source) {
  return compile_snippet(source + R"(
    int dsi_main() { suspend_head(cons(32, unset(), nil()), f, nil(), nil()); return 0; })");
}

Words words_of_f(const std::string& source) {
  const Image image = compile_f(source);
  Words words;
  for (std::size_t address = 0; address < image.words.size(); ++address) {
    if (image.origins[address].function == "f") words.push_back(image.words[address]);
  }
  return words;
}

auto count(const Words& words, pkg::Test test) {
  return std::count_if(words.begin(), words.end(),
                       [&](const pkg::Microword& word) { return word.test == test; });
}

TEST_CASE("a tag test, both probes of a cell and a loop's jump share one word") {
  const Words words = words_of_f(R"(
    Citation f(Citation list, Citation last) {
      while (tag_of(list) >= 32 && tag_of(list) <= 35) { last = head(list); list = tail(list); }
      return last;
    })");
  REQUIRE(words.size() == 2);
  CHECK(words[0].test == pkg::kTestTag);
  CHECK(words[0].guard);
  CHECK(words[0].move1.source == pkg::kSrcOtherField);
  CHECK(words[0].live == 0b11);
}

TEST_CASE("citations compare with their tags, and pointers to text without") {
  const Words citations =
      words_of_f("Citation f(Citation a, Citation b) { return a == b ? head(a) : tail(b); }");
  CHECK(count(citations, pkg::kTestSame) == 1);
  const Words pointers = words_of_f(R"(
    [[gnu::noinline]] const char* word(Citation a) { return is_nil(a) ? "yes" : "no"; }
    Citation f(Citation a, Citation b) { return word(a) == word(b) ? head(a) : tail(b); })");
  CHECK(count(pointers, pkg::kTestSame) == 0);
  CHECK(count(pointers, pkg::kTestEqual) == 1);
}

TEST_CASE("an instance of a template is named with its enumerators") {
  const Image image = compile_snippet(R"(
    namespace {
    enum Plain { kBelow = -1, kOne = 1, kTwelve = 12 };
    }
    namespace paint { enum class Colour : unsigned char { kRed = 200 }; }
    template <Plain, Plain, Plain, paint::Colour, int>
    [[gnu::noinline]] int g() { return get() + 1; }
    int dsi_main() { return g<kTwelve, kOne, kBelow, paint::Colour::kRed, 1>(); })");
  CHECK(std::any_of(image.origins.begin(), image.origins.end(), [](const SourcePosition& origin) {
    return origin.function ==
           "g<(anonymous namespace)::kTwelve, (anonymous namespace)::kOne, "
           "(anonymous namespace)::kBelow, paint::Colour::kRed, 1>";
  }));
}

TEST_CASE("a call's word computes its argument, and a return's word its result") {
  const Words words =
      words_of_f("Citation f(Citation a, Citation b) { return cons(33, f(tail(a), b), a); }");
  REQUIRE(words.size() == 2);
  CHECK((words[0].test == pkg::kTestCall && words[0].op == pkg::kOpTail));
  CHECK((words[1].test == pkg::kTestReturn && words[1].op == pkg::kOpCons));
  // b is only ever passed on, so nothing keeps it.
  CHECK(words[0].live == 0b01);
}

TEST_CASE("a switch on a tag and the tests in its default are one dispatch") {
  const Words words = words_of_f(R"(
    Citation f(Citation a, Citation b) {
      switch (tag_of(a)) {
        case 32: return head(a);
        case 33: return tail(a);
        case 34: return b;
      }
      if (tag_of(a) == 36) return nil();
      if (tag_of(a) == 38) return head(b);
      return a;
    })");
  CHECK(count(words, pkg::kTestDispatch) == 1);
  CHECK(count(words, pkg::kTestReturn) == 7);
  CHECK(words.size() == 8);
}

TEST_CASE("the expected way of a branch is the free one") {
  const int expected = GENERATE(0, 1);
  const Words words = words_of_f(
      "inline bool hint(bool holds) { return __builtin_expect(holds, " + std::to_string(expected) +
      "); } Citation f(Citation a, Citation b) { return hint(a == b) ? head(a) : tail(b); }");
  REQUIRE(words.at(0).test == pkg::kTestSame);
  CHECK(words[0].negate == (expected == 1));
}

TEST_CASE("a shift and a mask are one operation") {
  const Words words =
      words_of_f("Citation f(Citation a, Citation) { return numeral(payload(a) >> 4 & 63); }");
  REQUIRE(words.size() == 1);
  CHECK(words[0].op == pkg::kOpBitField);
}

TEST_CASE("an inline function stays a call where it would need too many registers") {
  const Words words = words_of_f(R"(
    inline int wide() { int a = get(), b = get(), c = get(), d = get(), e = get(), g = get(),
                        h = get(); return h - g - e - d - c - b - a; }
    Citation f(Citation a, Citation b) { int n = wide(); return cons(32, cons(32, a, b), numeral(n)); })");
  CHECK(count(words, pkg::kTestCall) == 1);
}

TEST_CASE("nothing is live at boot, and a loop of two words takes two cycles a turn") {
  const Image image = compile_snippet(R"(
    int dsi_main() {
      unsigned sum = 0;
      for (int turn = get() << 8; turn != 0; --turn) sum += turn;
      return sum >> 8 & 255;
    })");
  CHECK(image.words[pkg::kPcBoot].live == 0);
  StringDevice idle(std::string(1, 0));
  StringDevice busy(std::string(1, 4));
  const RunResult without = run_rtl({}, image, idle);
  const RunResult with = run_rtl({}, image, busy);
  CHECK(with.status == (1024 * 1025 / 2 >> 8 & 255));
  CHECK(with.stats.cycles - without.stats.cycles <= 2 * 1024ULL);
}

TEST_CASE("a loop that does nothing compiles, and runs until the cycle limit") {
  RunConfig config;
  config.max_cycles = 200;
  StringDevice device;
  const Image image = compile_snippet("int dsi_main() { while (true) {} }");
  CHECK(run_rtl(config, image, device).ending == Ending::kCycleLimit);
}

TEST_CASE("a replace is one word, which the listing shows with its cell first") {
  std::ostringstream listing;
  print_listing(compile_f("Citation f(Citation a, Citation b) { return replace_tail(a, b); }"),
                listing);
  CHECK_THAT(listing.str(),
             Catch::Matches(R"([^]*01\.{6}  r\d = replace_tail\(r0, unset, r1\)[^]*)"));
}

TEST_CASE("a cons of a number is one word") {
  const Words words =
      words_of_f("Citation f(Citation a, Citation) { return cons(40, numeral(7), a); }");
  REQUIRE(words.size() == 1);
  CHECK(words[0].a == pkg::kSrcNumber);
}

TEST_CASE("an export is kept though nothing calls it, and can be entered by its address") {
  Image image = compile_snippet(R"(
    extern "C" Word dsi_export_difference(Word a, Word b) { return dsi_checked_sub(a, b); }
    int dsi_main() { return payload(enter(get(), numeral(50), numeral(8))) + 1; })");
  StringDevice device(std::string(1, static_cast<char>(image.exports.at("difference"))));
  RunConfig config;
  config.assertions = true;
  CHECK(run_rtl(config, image, device).status == 43);
}

TEST_CASE("the listing shows each word under its function, with its file and line") {
  std::ostringstream listing;
  print_listing(compile_f("Citation f(Citation, Citation b) {\n  return tail(b);\n}"), listing);
  CHECK_THAT(listing.str(),
             Catch::Matches(R"([^]*\nf:\n +\d+  \.1\.{6}  return tail\(r1\) +snippet.cpp:2\n)"));
}

}  // namespace
}  // namespace limp
