#include <rapidcheck.h>

#include <climits>
#include <cstdint>

#include "testbench/rtl/lpe/lpe_bench.h"
#include "testbench/support/catch.h"

namespace limp {
namespace {

using namespace pkg;

Citation checked(std::int64_t value) {
  return value < INT_MIN || value > INT_MAX ? kNil : numeral(static_cast<unsigned>(value));
}

Citation reference(Op op, unsigned a, unsigned b) {
  const std::int64_t left = static_cast<int>(a);
  const std::int64_t right = static_cast<int>(b);
  switch (op) {
    case kOpAdd:
      return numeral(a + b);
    case kOpSub:
      return numeral(a - b);
    case kOpAnd:
      return numeral(a & b);
    case kOpOr:
      return numeral(a | b);
    case kOpXor:
      return numeral(a ^ b);
    case kOpShiftLeft:
      return numeral(a << b % 32);
    case kOpShiftRight:
      return numeral(a >> b % 32);
    case kOpShiftArithmetic:
      return checked(left >> b % 32);
    case kOpLess:
      return numeral(left < right ? 1 : 0);
    case kOpBelow:
      return numeral(a < b ? 1 : 0);
    case kOpUpper:
      return numeral(b << 16 | (a & 0xffffU));
    case kOpBitField:
      return numeral(a >> b % 32 & ((1U << b / 32 % 32) - 1));
    case kOpMul:
      return numeral(a * b);
    case kOpDiv:
      return numeral(static_cast<unsigned>(left / right));
    case kOpRem:
      return checked(left % right);
    case kOpDivUnsigned:
      return numeral(a / b);
    case kOpRemUnsigned:
      return numeral(a % b);
    case kOpCheckedAdd:
      return checked(left + right);
    case kOpCheckedSub:
      return checked(left - right);
    case kOpCheckedMul:
      return checked(left * right);
    case kOpCheckedDiv:
      return b == 0 ? kNil : checked(left / right);
    default:
      return b == 0 ? kNil : checked(left % right);
  }
}

// The word for each op stands at that op's number.
class Calculator {
 public:
  Calculator() : lpe_(words()) {}

  Citation compute(Op op, Citation a, Citation b) {
    lpe_.create(0, op, a, b, kNeeded);
    return lpe_.next_message().a;
  }

 private:
  static std::vector<Microword> words() {
    std::vector<Microword> all;
    for (unsigned op = LpeBench::kFirstWord; op <= kOpCheckedRem; ++op) {
      all.push_back(word_of(static_cast<Op>(op), kPcConverge));
    }
    return all;
  }

  LpeBench lpe_;
};

TEST_CASE("every arithmetic op agrees with the host's") {
  Calculator calculator;
  const auto operand =
      rc::gen::oneOf(rc::gen::arbitrary<int>(), rc::gen::resize(100, rc::gen::arbitrary<int>()),
                     rc::gen::element(0, 1, -1, 255, 256, 46341, -65536, 32768, INT_MAX, INT_MIN));
  rc::detail::TestParams seeded;
  seeded.seed = 1;
  seeded.maxSuccess = 200;
  const auto result = rc::detail::checkTestable(
      [&] {
        const auto a = static_cast<unsigned>(*operand);
        const auto b = static_cast<unsigned>(*operand);
        for (unsigned number = kOpAdd; number <= kOpCheckedRem; ++number) {
          const auto op = static_cast<Op>(number);
          if (b == 0 && op >= kOpDiv && op <= kOpRemUnsigned) continue;
          RC_LOG() << kOpNames[op] << '\n';
          RC_ASSERT(calculator.compute(op, numeral(a), numeral(b)) == reference(op, a, b));
        }
      },
      rc::detail::TestMetadata{}, seeded);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  INFO(report.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

TEST_CASE("a checked op gives nil for an operand that is not a numeral") {
  Calculator calculator;
  const Op op = GENERATE(kOpCheckedAdd, kOpCheckedSub, kOpCheckedMul, kOpCheckedDiv, kOpCheckedRem);
  CHECK(calculator.compute(op, cell_at(4), numeral(2)) == kNil);
  CHECK(calculator.compute(op, numeral(4), cell_at(2)) == kNil);
}

}  // namespace
}  // namespace limp
