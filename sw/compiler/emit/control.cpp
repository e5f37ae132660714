// Functions, destinations, choices and calls.
#include <algorithm>
#include <numeric>

#include "firmware/compiled/link.h"
#include "sw/compiler/emit/emitter.h"

namespace limp::compiler {
namespace {

constexpr double kForkOdds = 0.1;
constexpr double kDeferringOdds = 0.2;
// A caller that defers says so by passing the closure under this tag.
constexpr int kDeferringClosure = daisy::kInternal;
constexpr double kLikely = 0.7;
// A table takes two cycles, and so do two tests.
constexpr std::size_t kLongestChain = 2;
constexpr std::int64_t kLargestKey = 255;

bool is_same_variable(const Term& one, const Term& other) {
  return one->kind == Kind::kVariable && other->kind == Kind::kVariable &&
         one->number == other->number;
}

bool is_used(const Function& function, std::size_t at) {
  return function.body->uses(function.parameters[at]);
}

}  // namespace

microcode::Function Emitter::finish(const Term& body, int place) {
  emit(body, {});
  microcode::Function result = flow_.take();
  result.origin.line = place;
  return result;
}

microcode::Function Emitter::function(int index, const std::vector<Types>& types) {
  const Function& source = module_.functions[index];
  flow_.set_place(source.place);
  std::vector<Info> infos;
  infos.reserve(types.size());
  for (const Types each : types) infos.push_back({each});
  const Operands values = take_parameters(infos, kMostArguments);
  auto next = values.begin();
  for (std::size_t at = 0; at < source.parameters.size(); ++at) {
    if (is_used(source, at)) variables_[source.parameters[at]] = *next++;
  }
  return finish(source.body, source.place);
}

microcode::Function Emitter::closure_entry(int index) {
  const Function& source = module_.functions[index];
  flow_.set_place(source.place);
  const Operand closure = flow_.parameter({kClosureType});
  variables_[source.parameters.back()] = flow_.parameter({kAnyValue & ~kErronType});
  Variables captured;
  for (std::size_t at = 0; at + 1 < source.parameters.size(); ++at) {
    if (is_used(source, at)) captured.push_back(source.parameters[at]);
  }
  if (!captured.empty()) {
    const Operand all =
        flow_.emit({captured.size() == 1 ? pkg::kOpPeekTail : pkg::kOpTail, closure});
    Operands values;
    unpack(all, std::vector<Info>(captured.size()), 0, captured.size(), values);
    for (std::size_t at = 0; at < captured.size(); ++at) variables_[captured[at]] = values[at];
  }
  const Term body = source.is_wrapper || source.is_command
                        ? source.body
                        : make({Kind::kCall, index, variables(source.parameters)});
  if (assembly_.endings().defers_unknown_calls() && assembly_.endings().may_defer(index)) {
    flow_.when({pkg::kTestTag, closure, {}, kDeferringClosure, kDeferringClosure}, kDeferringOdds,
               [&] {
                 defers_ = true;
                 emit(body, {});
                 defers_ = false;
               });
  }
  return finish(body, source.place);
}

// Destinations.

Operand Emitter::value(const Term& term, const Destination& within) {
  Label done;
  emit(term, {&done, nullptr, within.fail, within.give_up});
  return flow_.resume(done, 1)[0];
}

Operand Emitter::value_or_erron(const Term& term, const Destination& within) {
  Label done;
  emit(term, {&done, nullptr, &done, within.give_up});
  return flow_.resume(done, 1)[0];
}

// The value, where it is neither an erron nor deferred.
Operand Emitter::sound(const Operand& value, const Destination& within) {
  flow_.when_type(value, kDeferredType, true, kCold, [&] { fail(value, within); });
  flow_.when_type(value, kErronType, true, kCold, [&] { fail(value, within); });
  return value;
}

void Emitter::deliver(const Operand& value, const Destination& to) {
  if (to.no != nullptr) {
    flow_.when_type(value, kNilType, true, 1 - to.odds, [&] { flow_.jump(*to.no); });
    sound(value, to);
    flow_.jump(*to.yes);
  } else if (to.yes != nullptr) {
    flow_.jump(*to.yes, {value});
  } else if (converges_) {
    flow_.emit({pkg::kOpConverge, value});
    flow_.stop();
  } else {
    flow_.give(value);
  }
}

void Emitter::deliver_truth(bool holds, const Destination& to) {
  deliver(holds ? truth_operand() : nil_operand(), to);
}

void Emitter::deliver_call(int function, const Operands& arguments, const Info& info,
                           const Destination& to) {
  if (to.yes == nullptr) return flow_.tail_call(function, arguments);
  deliver(flow_.call(function, arguments, info), to);
}

void Emitter::fail(const Operand& erron, const Destination& within) {
  if (within.give_up != nullptr) return flow_.jump(*within.give_up);
  deliver(erron, {within.fail});
}

void Emitter::fail_in_firmware(const std::string& name, const Operands& arguments,
                               const Destination& within) {
  deliver_from_firmware(name, arguments, {kErronType},
                        {within.fail, nullptr, nullptr, within.give_up});
}

void Emitter::deliver_from_firmware(const std::string& name, const Operands& arguments,
                                    const Info& info, const Destination& to) {
  if (to.give_up != nullptr) return flow_.jump(*to.give_up);
  deliver_call(assembly_.firmware(name, arguments.size()), arguments, info, to);
}

// Terms.

void Emitter::emit(const Term& term, const Destination& to) {
  if (!flow_.is_alive()) return;
  const int outer = flow_.place();
  if (term->place != kNone) flow_.set_place(term->place);
  emit_node(*term, term, to);
  flow_.set_place(outer);
}

void Emitter::emit_node(const Node& node, const Term& term, const Destination& to) {
  switch (node.kind) {
    case Kind::kStatic:
      return emit_static(node, to);
    case Kind::kVariable:
      if (may_defer(to)) return deliver(current(node.number), to);
      return deliver(force(current(node.number), kValue, to.give_up != nullptr), to);
    case Kind::kLet:
      variables_[node.binds[0]] = lazy(node.parts[0]);
      return emit(node.body(), to);
    case Kind::kStrict:
      variables_[node.binds[0]] = value_or_erron(node.parts[0], to);
      return emit(node.body(), to);
    case Kind::kBind:
      variables_[node.binds[0]] = sound(value(node.parts[0], to), to);
      return emit(node.body(), to);
    case Kind::kRec:
      bind_recursively(node);
      return emit(node.body(), to);
    case Kind::kFork:
      return emit_fork(node, to);
    case Kind::kField:
      return emit_field(node, to);
    case Kind::kIf:
      return emit_if(node, to);
    case Kind::kSelect:
      return emit_select(node, to);
    case Kind::kUnary:
      return emit_unary(node, to);
    case Kind::kBinary:
      return emit_binary(node, to);
    case Kind::kCall:
      return emit_call(node, to);
    case Kind::kApply:
      return emit_apply(node, to);
    case Kind::kSlot:
      return emit_slot(node, to);
    case Kind::kRelease:
      flow_.emit({pkg::kOpStoreHead, Operand::constant(daisy::kAnchorAddress, daisy::kMutable),
                  node.number == kNone ? nil_operand()
                                       : Operand::constant(node.number, daisy::kConstantCell)});
      return emit(node.body(), to);
    case Kind::kFill: {
      const Operand result = value_or_erron(node.body(), to);
      flow_.emit({pkg::kOpStingHead, static_cell(node.number, daisy::kConstantCell), result});
      return deliver(result, to);
    }
    default:
      return deliver(lazy(term), to);
  }
}

// A recursion mostly goes on, and the way that does is the one with more to do.
double Emitter::weight(const Term& arm) const {
  if (module_.fails(arm)) return kCold;
  return arm->size <= 2 ? 1 : 3;
}

void Emitter::emit_if(const Node& node, const Destination& to) {
  Label yes;
  Label no;
  double odds = weight(node.parts[1]) / (weight(node.parts[1]) + weight(node.parts[2]));
  if (const Node& test = *node.parts[0]; test.kind == Kind::kUnary && test.number > daisy::kIsNil) {
    // An erron is rare, and a cell or a value that needs no converting is not.
    if (test.number == daisy::kIsCell) odds = kLikely;
    if (is_same_variable(test.parts[0], node.parts[1])) odds = kLikely;
    if (is_same_variable(test.parts[0], node.parts[2])) odds = 1 - kLikely;
    if (test.number == daisy::kIsErron) odds = kCold;
  }
  emit(node.parts[0], {&yes, &no, to.fail, to.give_up, odds});
  flow_.resume(yes);
  emit(node.parts[1], to);
  flow_.resume(no);
  emit(node.parts[2], to);
}

void Emitter::emit_select(const Node& node, const Destination& to) {
  const Operand subject = value(node.parts[0], to);
  const std::size_t count = node.parts.size() - 2;
  std::vector<Label> ways(count + 1);
  std::vector<double> odds;
  for (std::size_t way = 0; way <= count; ++way) odds.push_back(weight(node.parts[way + 1]));
  const auto choose = [&](Operand key) {
    std::int64_t low = node.number;
    if (low < 0 || low + static_cast<std::int64_t>(count) > kLargestKey) {
      flow_.when_type(key, kNumeralType, false, kCold, [&] {
        sound(key, to);
        flow_.jump(ways.back());
      });
      key = flow_.emit({pkg::kOpSub, key, Operand::constant(node.number)}, {kNumeralType});
      low = 0;
    }
    double total = std::accumulate(odds.begin(), odds.end(), 0.0);
    if (count <= kLongestChain) {
      for (std::size_t way = 0; way < count; total -= odds[way++]) {
        const Operand wanted = Operand::constant(static_cast<std::int32_t>(low + way));
        flow_.when({pkg::kTestSame, key, wanted}, odds[way] / total,
                   [&] { flow_.jump(ways[way]); });
      }
    } else {
      std::vector<double> shares(count);
      for (std::size_t way = 0; way < count; ++way) shares[way] = odds[way] / total;
      const auto first = static_cast<int>(low);
      const Condition table = {
          pkg::kTestSelect, key, {}, first, first + static_cast<int>(count) - 1};
      const std::vector<Flow::Point> points = flow_.split(table, shares);
      for (std::size_t way = 0; way < count; ++way) {
        if (points[way].block != microcode::kAbsent) ways[way].push_back(points[way]);
      }
    }
    sound(key, to);
    flow_.jump(ways.back());
  };
  flow_.when_type(subject, kListType, false, kCold, [&] { choose(subject); });
  if (flow_.is_alive()) choose(probe(pkg::kSideTail, subject, to.give_up != nullptr));
  for (std::size_t way = 0; way <= count; ++way) {
    flow_.resume(ways[way]);
    emit(node.parts[way + 1], to);
  }
}

void Emitter::emit_fork(const Node& node, const Destination& to) {
  Label done;
  const std::size_t count = node.binds.size();
  // Any demand beyond kFutureDemand is that, and this one fits a word.
  const Operand demand = Operand::constant(-1);
  const auto evaluate = [&](bool sparks) {
    Operands values(count);
    for (std::size_t at = count - 1; sparks && at > 0; --at) {
      values[at] = suspension(node.parts[at]);
      flow_.emit({pkg::kOpSpark, values[at], demand});
    }
    for (std::size_t at = 0; at < count; ++at) {
      const bool passes_on_erron = (node.detail >> at & 1) != 0;
      if (sparks && at > 0) {
        values[at] = force(values[at], kValue, false);
      } else {
        values[at] =
            passes_on_erron ? value(node.parts[at], to) : value_or_erron(node.parts[at], to);
      }
      if (passes_on_erron) sound(values[at], to);
    }
    flow_.jump(done, values);
  };
  flow_.when({pkg::kTestSparks}, kForkOdds, [&] { evaluate(true); });
  evaluate(false);
  const Operands values = flow_.resume(done, count);
  for (std::size_t at = 0; at < count; ++at) variables_[node.binds[at]] = values[at];
  emit(node.body(), to);
}

void Emitter::emit_call(const Node& node, const Destination& to) {
  const Function& callee = module_.functions[node.number];
  Operands all(node.parts.size());
  for (const int at : callee.strict) {
    const bool passes_on_erron = at == callee.strict[0] && callee.passes_on_erron;
    all[at] = passes_on_erron ? value(node.parts[at], to) : value_or_erron(node.parts[at], to);
  }
  Operands values;
  for (std::size_t at = 0; at < all.size() && flow_.is_alive(); ++at) {
    if (is_used(callee, at))
      values.push_back(all[at] != Operand{} ? all[at] : lazy(node.parts[at]));
  }
  if (!flow_.is_alive()) return;
  std::vector<Types> types;
  for (const Operand& each : values) types.push_back(lasting_info(each).types);
  deliver_call(assembly_.callee(node.number, types, may_defer(to)),
               as_arguments(values, kMostArguments), kValue, to);
}

void Emitter::emit_apply(const Node& node, const Destination& to) {
  const Operand function = value(node.parts[0], to);
  if (!is_construction(node.parts[1])) sound(function, to);
  const Operand argument = value_or_erron(node.parts[1], to);
  if (!flow_.may_be(function, kAnyValue & ~kNameType) && !flow_.may_be(argument, kErronType)) {
    return fail_in_firmware("apply", {function, argument}, to);
  }
  Label slow;
  flow_.when_type(function, kClosureType, false, kCold, [&] { flow_.jump(slow); });
  flow_.when_type(argument, kErronType, true, kCold, [&] { flow_.jump(slow); });
  if (flow_.is_alive()) {
    const Operand address = flow_.emit({pkg::kOpHead, function});
    const Operand closure =
        may_defer(to) && assembly_.endings().defers_unknown_calls()
            ? flow_.emit({pkg::kOpRetag, function, Operand::constant(kDeferringClosure)})
            : function;
    deliver_call(assembly_.indirect_call(), {closure, argument, address}, kValue, to);
  }
  flow_.resume(slow);
  if (flow_.is_alive()) deliver_from_firmware("apply", {function, argument}, kValue, to);
}

}  // namespace limp::compiler
