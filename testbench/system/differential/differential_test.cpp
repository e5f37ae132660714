#include "testbench/firmware/language/run_daisy.h"
#include "testbench/support/catch.h"
#include "testbench/system/differential/generator.h"
#include "testbench/system/differential/machines.h"

namespace limp::test {
namespace {

void require_same_answer(const Run& actual, const Run& expected) {
  INFO(actual.result.detail << expected.diagnostics);
  REQUIRE(expected.result.ending == Ending::kHalted);
  REQUIRE(expected.result.status < 2);
  REQUIRE(actual.result.ending == Ending::kHalted);
  REQUIRE(actual.output == expected.output);
  REQUIRE(actual.result.status == expected.result.status);
}

// The generator's formals are a type's letter and a digit.
std::string with_unstable_formals(std::string program) {
  for (const char type : {'n', 't', 'l', 's', 'f'}) {
    for (const char digit : {'0', '1', '2'}) program += std::string{type, digit} + " = 0\n";
  }
  return program;
}

}  // namespace

TEST_CASE("the RTL, interpreting or compiled, and the native engine agree on generated programs") {
  const auto [first, count] = seeds(24);
  std::uint32_t collected = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const std::string program = generate_program(seed);
    const RunConfig machine = random_machine(seed);
    INFO("LIMP_PROGRAM=" << seed << " on " << describe(machine) << "\n" << program);
    const Run native = run_daisy(Engine::kNative, {program}, large_config());
    const Run rtl = run_daisy(Engine::kRtl, {program}, machine);
    require_same_answer(rtl, native);
    REQUIRE(rtl.diagnostics == native.diagnostics);
    require_same_answer(run_daisy(Engine::kNative, {program}, machine), native);
    require_same_answer(run_daisy(Engine::kCompiled, {program}, machine), native);
    collected += rtl.result.stats.collections > 0 ? 1 : 0;
  }
  CHECK(collected >= count / 2);
}

// Both engines run one firmware, so they cannot check its resolver. This does: with no stable name,
// nothing is fused, evaluated in place or taken early.
TEST_CASE("what the resolver assumes changes no generated program's output") {
  const auto [first, count] = seeds(1000);
  std::uint32_t erroneous = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const std::string program = generate_program(seed);
    INFO("LIMP_PROGRAM=" << seed << "\n" << program);
    const Run resolved = run_daisy(Engine::kNative, {program}, large_config());
    const std::string general = with_unstable_formals(with_unstable_primitives(program));
    require_same_answer(run_daisy(Engine::kNative, {general}, large_config()), resolved);
    erroneous += resolved.result.status;
  }
  // Errons end a computation early, so programs that are full of them would test little.
  CHECK(erroneous >= count / 10);
  CHECK(erroneous <= count - count / 3);
}

}  // namespace limp::test
