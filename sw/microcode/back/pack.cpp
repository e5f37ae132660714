// Packing runs the steps symbolically. After each one it asks whether a single word could leave
// every live register as those steps did, and it keeps the last word that could.
#include "sw/microcode/back/pack.h"

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <tuple>

#include "sw/microcode/back/constants.h"
#include "sw/microcode/operations.h"

namespace limp::microcode {
namespace {

// What each register holds: a constant, a register as it was before the word, or one of the two
// values that the word itself computes.
using Contents = std::array<Operand, pkg::kRegisters>;
const Operand kResult = Operand::variable(pkg::kRegisters);
const Operand kOtherField = Operand::variable(pkg::kRegisters + 1);

bool is_computed(const Operand& operand) { return operand == kResult || operand == kOtherField; }

bool may_return(pkg::Op op) { return writes_register(op) && op != pkg::kOpGet && !is_replace(op); }
// The test's outcome comes too late in the cycle to hold back an op that involves the scheduler.
bool may_guard(pkg::Op op) {
  return op <= pkg::kOpStoreTail && op != pkg::kOpGet && !is_multicycle(op);
}
bool may_speculate(pkg::Op op) { return op <= pkg::kOpText && !is_multicycle(op); }
bool may_join_call(pkg::Op op) { return op == pkg::kOpNone || may_return(op); }

// Which of its targets a test of constants takes, or kAbsent for `next`.
int decide(const Condition& condition) {
  const Operand& x = condition.x;
  const Operand& y = condition.y;
  const bool by_payload = condition.test == pkg::kTestSwitch || condition.test == pkg::kTestSelect;
  if (condition.test == pkg::kTestSelect && x.tag != pkg::kTagNumeral) return kAbsent;
  const int key = by_payload ? x.number : x.tag;
  bool holds = key >= condition.low && key <= condition.high;
  if (is_table(condition.test)) return holds ? key - condition.low : kAbsent;
  if (condition.test == pkg::kTestSame) holds = x == y;
  if (condition.test == pkg::kTestEqual) holds = x.number == y.number;
  if (condition.test == pkg::kTestLess) holds = x.number < y.number;
  if (condition.test == pkg::kTestBelow) {
    holds = static_cast<std::uint32_t>(x.number) < static_cast<std::uint32_t>(y.number);
  }
  if (condition.test == pkg::kTestNumerals) {
    holds = x.tag == pkg::kTagNumeral && y.tag == pkg::kTagNumeral;
  }
  return holds != condition.negate ? 0 : kAbsent;
}

// Fills the op and move slots of one word.
class SlotFiller {
 public:
  explicit SlotFiller(pkg::Microword& word) : word_(word) {}

  // Leaves each `live` register with its `wanted` contents. False if the slots do not suffice.
  bool fill(const Operation& operation, bool fused, const Contents& wanted, RegisterSet live) {
    word_.move0 = word_.move1 = {pkg::kSrcNone, 0};
    if (!constants_.encode(operation, word_)) return false;
    unwritten_ = live;
    spare_ = ~live;
    const bool returns = word_.test == pkg::kTestReturn;
    if (writes_register(operation.op) && !returns && !place(kResult, wanted, word_.dest)) {
      return false;
    }
    if (fused) {
      word_.move1.source = pkg::kSrcOtherField;
      if (!place(kOtherField, wanted, word_.move1.dest)) return false;
    }
    for (int reg = 0; reg < pkg::kRegisters; ++reg) {
      if (unwritten_[reg] && wanted[reg] != Operand::variable(reg) && !move(reg, wanted[reg])) {
        return false;
      }
    }
    constants_.store(word_);
    return true;
  }

 private:
  // Picks the register that wants a computed value, or else a dead one.
  bool place(const Operand& computed, const Contents& wanted, unsigned& dest) {
    for (dest = 0; dest < pkg::kRegisters; ++dest) {
      if (unwritten_[dest] && wanted[dest] == computed) {
        unwritten_.reset(dest);
        return true;
      }
    }
    for (dest = 0; dest < pkg::kRegisters; ++dest) {
      if (spare_[dest]) {
        spare_.reset(dest);
        return true;
      }
    }
    return false;
  }

  bool move(unsigned dest, const Operand& from) {
    const auto source = is_computed(from) ? std::nullopt : constants_.source(from);
    if (!source) return false;
    for (pkg::Move* slot : {&word_.move0, &word_.move1}) {
      if (slot->source != pkg::kSrcNone) continue;
      *slot = {*source, dest};
      return true;
    }
    if (word_.op != pkg::kOpNone) return false;
    word_.op = pkg::kOpCopy;
    word_.a = *source;
    word_.dest = dest;
    return true;
  }

  pkg::Microword& word_;
  ConstantField constants_;
  RegisterSet unwritten_;
  RegisterSet spare_;
};

class Packer {
 public:
  Packer(const StepGraph& graph, int start) : graph_(graph), start_(start), at_(start) {
    for (int reg = 0; reg < pkg::kRegisters; ++reg) contents_[reg] = Operand::variable(reg);
  }

  PackedWord pack() {
    const Step& first = graph_.steps[start_];
    PackedWord best;
    if (first.kind == Step::kExternal) {
      best.address = first.address;
      best.bits.live = first.arguments.to_ulong();
      return best;
    }
    const Step* shown = &first;
    std::set<int> visited;
    while (at_ != kAbsent && visited.insert(at_).second) {
      const Step& step = graph_.steps[at_];
      if (!absorb(step)) break;
      const bool says_more = shown->kind == Step::kMoves || step.kind == Step::kOperation;
      if (step.function == first.function && says_more) shown = &step;
      if (const auto bits = encode()) {
        best = {*bits, at_, {}, kAbsent, kAbsent, first.function, shown->origin};
        if (control_ != nullptr) best.targets = control_->targets;
        if (operation_.function != kAbsent) best.suspended = graph_.entries[operation_.function];
      }
    }
    return best;
  }

 private:
  Operand read(const Operand& operand) const {
    return operand.is_variable() ? contents_[operand.number] : operand;
  }

  bool absorb(const Step& step) {
    if (detaches(operation_.op)) return false;
    at_ = step.next;
    switch (step.kind) {
      case Step::kMoves:
        absorb_moves(step);
        return true;
      case Step::kOperation:
        return absorb_operation(step);
      case Step::kTest:
        return absorb_test(step);
      case Step::kCall:
        return absorb_control(step);
      case Step::kReturn:
        return absorb_return(step);
      case Step::kEnter:
        condition_ = {pkg::kTestJump, read(step.condition.x)};
        return !is_computed(condition_.x) && absorb_control(step);
      case Step::kExternal:
        break;
    }
    return false;
  }

  void absorb_moves(const Step& step) {
    Contents after = contents_;
    for (const Move& move : step.moves) after[move.dest] = read(move.source);
    contents_ = after;
  }

  bool absorb_operation(const Step& step) {
    Operation operation = step.operation;
    for (Operand* operand : {&operation.a, &operation.b, &operation.cell}) {
      *operand = read(*operand);
      if (is_computed(*operand)) return false;
    }
    if (detaches(operation.op) && &step != &graph_.steps[start_]) return false;
    const bool tested = control_ != nullptr && control_->kind == Step::kTest;
    if (operation_.op != pkg::kOpNone) {
      const bool other_side = (operation_.op == pkg::kOpHead && operation.op == pkg::kOpTail) ||
                              (operation_.op == pkg::kOpTail && operation.op == pkg::kOpHead);
      if (fused_ || !other_side || operation.a != operation_.a || tested != conditional_) {
        return false;
      }
      fused_ = true;
      contents_[step.dest] = kOtherField;
      return true;
    }
    operation_ = operation;
    if (operation.op == pkg::kOpConverge) at_ = kAbsent;
    conditional_ = tested;
    if (step.dest != kAbsent) contents_[step.dest] = kResult;
    return true;
  }

  bool absorb_test(const Step& step) {
    Condition condition = step.condition;
    condition.x = read(condition.x);
    condition.y = read(condition.y);
    if (condition.x.is_constant() && !condition.y.is_variable()) {
      if (const int way = decide(condition); way != kAbsent) at_ = step.targets[way];
      return true;
    }
    if (fails_like_the_first(condition)) return true;
    if (is_computed(condition.x) || is_computed(condition.y) || !absorb_control(step)) return false;
    condition_ = condition;
    return true;
  }

  // A second test of a tag needs no word, if the word's own test has shown that it fails.
  bool fails_like_the_first(const Condition& second) const {
    const auto key = [](const Condition& it) {
      return std::tie(it.test, it.x, it.low, it.high, it.negate);
    };
    return control_ != nullptr && second.test == pkg::kTestTag && key(second) == key(condition_);
  }

  bool absorb_control(const Step& step) {
    if (control_ != nullptr) return false;
    control_ = &step;
    at_targets_ = contents_;
    for (const int target : step.targets) live_at_targets_ |= graph_.steps[target].live;
    if (step.kind == Step::kCall) live_at_targets_.reset(step.dest);
    return true;
  }

  bool absorb_return(const Step& step) {
    const Operand result = read(step.operation.a);
    if (fused_ || !absorb_control(step)) return false;
    if (operation_.op != pkg::kOpNone) return result == kResult && may_return(operation_.op);
    if (result.kind != Operand::kNone) operation_ = {pkg::kOpCopy, result};
    return true;
  }

  bool targets_need_no_writes() const {
    for (int reg = 0; reg < pkg::kRegisters; ++reg) {
      if (live_at_targets_[reg] && at_targets_[reg] != Operand::variable(reg)) return false;
    }
    return true;
  }

  std::optional<pkg::Microword> fill(pkg::Microword word, const Contents& wanted,
                                     RegisterSet live) const {
    if (!SlotFiller(word).fill(operation_, fused_, wanted, live)) return std::nullopt;
    return word;
  }

  std::optional<pkg::Microword> encode() const {
    pkg::Microword word;
    word.y = pkg::kSrcZero;
    const RegisterSet live = at_ == kAbsent ? RegisterSet() : graph_.steps[at_].live;
    if (control_ == nullptr) return fill(word, contents_, live);
    if (control_->kind == Step::kReturn) {
      word.test = pkg::kTestReturn;
      return fill(word, contents_, live);
    }
    if (control_->kind == Step::kCall) {
      if (!targets_need_no_writes() || !may_join_call(operation_.op)) return std::nullopt;
      word.test = pkg::kTestCall;
      word.x = control_->dest;
      return fill(word, contents_, live);
    }
    if (!encode_condition(condition_, word)) return std::nullopt;
    if (control_->kind == Step::kEnter) {
      if (!may_join_call(operation_.op)) return std::nullopt;
      return fill(word, contents_, control_->arguments);
    }
    const bool skippable = conditional_ || is_pure(operation_.op);
    if (skippable && may_guard(operation_.op) && targets_need_no_writes()) {
      word.guard = true;
      return fill(word, contents_, live);
    }
    return encode_unguarded(word, live);
  }

  // Both ways of the test get the same writes, so they must agree on the registers they share.
  std::optional<pkg::Microword> encode_unguarded(const pkg::Microword& word,
                                                 RegisterSet live) const {
    if (conditional_ && !may_speculate(operation_.op)) return std::nullopt;
    Contents wanted = contents_;
    for (int reg = 0; reg < pkg::kRegisters; ++reg) {
      if (!live_at_targets_[reg]) continue;
      if (live[reg] && wanted[reg] != at_targets_[reg]) return std::nullopt;
      wanted[reg] = at_targets_[reg];
    }
    return fill(word, wanted, live | live_at_targets_);
  }

  const StepGraph& graph_;
  int start_;
  int at_;  // the first step that is not in the word
  Contents contents_;

  Operation operation_;
  bool fused_ = false;        // it probes both fields
  bool conditional_ = false;  // it follows the test

  const Step* control_ = nullptr;  // the test, call or return
  Condition condition_;
  Contents at_targets_;
  RegisterSet live_at_targets_;
};

}  // namespace

PackedWord pack_word(const StepGraph& graph, int start) { return Packer(graph, start).pack(); }

}  // namespace limp::microcode
