// Variables, fields, cells and suspensions.
#include <algorithm>

#include "firmware/compiled/link.h"
#include "sw/compiler/core/selections.h"
#include "sw/compiler/emit/emitter.h"

namespace limp::compiler {
namespace {

// Nodes in a term that is tried before it is suspended.
constexpr int kLargestTried = 64;
constexpr int kLargestTriedChoice = 24;

constexpr int deferred_head_tag(pkg::Zone zone) {
  return pkg::kTagFirstDeferred | static_cast<int>(zone) << 1 | pkg::kSideHead;
}

Operand unset_operand() { return Operand::constant(0, pkg::kTagUnset); }

Types types_of(const Static& it) {
  switch (it.sort) {
    case Static::kLiteral:
      return kNameType;
    case Static::kList:
      return kListType;
    case Static::kErron:
      return kErronType;
    case Static::kGlobal:
      return kAnyValue;
    default:
      return kOtherType;
  }
}

// Whether it takes a few steps, given the values of its variables. It notes any choice.
bool is_brief(const Term& term, bool& chooses) {
  const int which = term->number;
  switch (term->kind) {
    case Kind::kUnary:
      if (which > daisy::kIsLiteral) return false;
      break;
    case Kind::kBinary:
      if (which < daisy::kSame || which >= daisy::kPrimitiveCount) return false;
      break;
    case Kind::kIf:
    case Kind::kBind:
    case Kind::kStrict:
      chooses = true;
      break;
    case Kind::kField:
      break;
    default:
      chooses |= is_construction(term);
      return is_atom(term) || is_construction(term);
  }
  return std::all_of(term->parts.begin(), term->parts.end(),
                     [&](const Term& part) { return is_brief(part, chooses); });
}

}  // namespace

Operand Emitter::current(Variable variable) const {
  const Operand operand = variables_.at(variable);
  if (!flow_.may_be(operand, kDeferredType)) return operand;
  return flow_.recall({pkg::kOpForce, operand}).value_or(operand);
}

// What stays true of the operand in other code, by when a deferred citation may have a value.
Info Emitter::lasting_info(const Operand& operand) const {
  return flow_.may_be(operand, kDeferredType) ? Info{} : flow_.about(operand);
}

Operand Emitter::static_cell(int which, int tag) const {
  return Operand::constant(module_.statics[which].address, tag);
}

Operand Emitter::force(const Operand& citation, const Info& info, bool only_peeks) {
  if (!flow_.may_be(citation, kDeferredType)) return citation;
  if (const auto known = flow_.recall({pkg::kOpForce, citation})) return *known;
  if (only_peeks) return flow_.emit({pkg::kOpPeek, citation});
  const Operand result = flow_.emit({pkg::kOpForce, citation}, info);
  // A constant is quicker to fetch again than to keep.
  if (citation.is_variable()) flow_.remember({pkg::kOpForce, citation}, result);
  return result;
}

Operand Emitter::probe(pkg::Side side, const Operand& list, bool only_peeks) {
  const Flow::Key key = {side == pkg::kSideHead ? pkg::kOpHead : pkg::kOpTail, list};
  if (const auto known = flow_.recall(key)) {
    if (!only_peeks) return force(*known, kValue, false);
    return flow_.recall({pkg::kOpForce, *known}).value_or(*known);
  }
  const pkg::Op peek = side == pkg::kSideHead ? pkg::kOpPeekHead : pkg::kOpPeekTail;
  const Operand result = only_peeks ? flow_.emit({peek, list}) : flow_.emit({key.op, list}, kValue);
  flow_.remember(key, result);
  return result;
}

Operand Emitter::as_list(const Operand& value, const Operand& culprit, const Destination& within) {
  if (const auto known = flow_.recall({pkg::kOpNone, value})) return *known;
  Label done;
  flow_.when_type(value, kListType, false, kCold, [&] {
    if (!assembly_.has_ferns() || !flow_.may_be(value, kOtherType) || within.give_up != nullptr) {
      return fail_in_firmware("coerce", {value, culprit}, within);
    }
    const Operand settled =
        flow_.call(assembly_.firmware("coerce", 2), {value, culprit}, {kListType | kErronType});
    flow_.jump(done, {sound(settled, within)});
  });
  flow_.jump(done, {value});
  const Operand list = flow_.resume(done, 1)[0];
  if (list != value) flow_.remember({pkg::kOpNone, value}, list);
  return list;
}

void Emitter::emit_static(const Node& node, const Destination& to) {
  const Static& it = module_.statics[node.number];
  const Operand citation = static_cell(node.number, deferred_head_tag(pkg::kZoneCode));
  deliver(force(citation, {types_of(it)}, to.give_up != nullptr && it.is_assigned()), to);
}

void Emitter::emit_field(const Node& node, const Destination& to) {
  const Operand culprit = node.detail != kNone
                              ? Operand::constant(node.detail)
                              : Operand::constant(daisy::kHead + node.number, daisy::kPrimitive);
  const Operand list = as_list(value(node.parts[0], to), culprit, to);
  const bool only_peeks = to.give_up != nullptr || may_defer(to);
  deliver(probe(static_cast<pkg::Side>(node.number), list, only_peeks), to);
}

void Emitter::emit_slot(const Node& node, const Destination& to) {
  if (node.number == kNewSlot) {
    return deliver(
        flow_.emit({pkg::kOpCons, unset_operand(), nil_operand(), {}, daisy::kCell}, {kCellType}),
        to);
  }
  const Operand slot = value(node.parts[0], to);
  const Operand content = lazy(node.parts[1]);
  // A promise must lose to a filler that was started early.
  flow_.emit({node.number == kPromiseSlot ? pkg::kOpStingHead : pkg::kOpStoreHead, slot, content});
  // The peek keeps the next filler's store from overtaking this one.
  if (node.number == kForwardSlot) flow_.emit({pkg::kOpPeekHead, slot});
  deliver(nil_operand(), to);
}

// Lazy values.

// Whether lazy() may give the value with no suspension.
bool Emitter::is_at_hand(const Term& term) const {
  if (is_atom(term) || is_construction(term) || term->kind == Kind::kHold) return true;
  if (term->free.size() == 1 && is_arm(*term, 1) && as_selection(module_, term, term->free[0])) {
    return flow_.about(current(term->free[0])).types != kDeferredType;
  }
  bool chooses = false;
  if (term->size > kLargestTried || !is_brief(term, chooses)) return false;
  if (chooses && term->size > kLargestTriedChoice) return false;
  // There is no point in trying what has only just been suspended.
  return std::none_of(term->free.begin(), term->free.end(), [&](Variable variable) {
    const Types types = flow_.about(current(variable)).types;
    return chooses ? (types & kDeferredType) != 0 : types == kDeferredType;
  });
}

// Whether a brief term needs nothing that is suspended. An erron is then as good as any value.
bool Emitter::cannot_wait(const Term& term) const {
  if (is_construction(term)) return true;
  if (term->kind == Kind::kField || term->kind == Kind::kSelect || !term->binds.empty())
    return false;
  if (term->kind == Kind::kStatic) return !module_.statics[term->number].is_assigned();
  if (term->kind == Kind::kVariable) return !flow_.may_be(current(term->number), kDeferredType);
  if (term->kind == Kind::kUnary && term->number <= daisy::kIsPositive) {
    // It would take a list's first element.
    const Term& operand = term->parts[0];
    const bool may_be_list = operand->kind == Kind::kVariable
                                 ? flow_.may_be(current(operand->number), kListType | kOtherType)
                                 : operand->kind != Kind::kBinary && operand->kind != Kind::kUnary;
    if (may_be_list) return false;
  }
  return std::all_of(term->parts.begin(), term->parts.end(),
                     [this](const Term& part) { return cannot_wait(part); });
}

// Gives what `with_value` makes of the term's value if that is at hand, or else `without`'s result.
template <typename WithValue, typename Without>
Operand Emitter::attempt(const Term& term, WithValue with_value, Without without) {
  if (!flow_.is_alive()) return nil_operand();
  if (!is_at_hand(term)) return without();
  if (is_construction(term)) return with_value(construct(*term));
  if (is_atom(term) || term->kind == Kind::kHold) return with_value(atom(*term));
  if (cannot_wait(term)) return with_value(value_or_erron(term, {}));
  Label found;
  Label give_up;
  Label done;
  emit(term, {&found, nullptr, nullptr, &give_up});
  flow_.jump(done, {with_value(flow_.resume(found, 1)[0])});
  flow_.resume(give_up);
  if (flow_.is_alive()) flow_.jump(done, {without()});
  return flow_.resume(done, 1)[0];
}

Operand Emitter::lazy(const Term& term) {
  return attempt(
      term, [](const Operand& value) { return value; }, [&] { return suspension(term); });
}

Operand Emitter::atom(const Node& node) {
  if (node.kind == Kind::kImmediate) return Operand::constant(node.number, node.detail);
  if (node.kind == Kind::kVariable) return current(node.number);
  const Operand citation = static_cell(node.number, deferred_head_tag(pkg::kZoneCode));
  const Static& it = module_.statics[node.number];
  if (node.kind == Kind::kHold) return flow_.emit({pkg::kOpCopy, citation});
  return it.is_assigned() ? citation : force(citation, {types_of(it)}, false);
}

Operand Emitter::construct(const Node& node) {
  if (node.kind == Kind::kFern) {
    return flow_.emit({pkg::kOpCons, unset_operand(), lazy(node.parts[0]), {}, daisy::kFern},
                      {kOtherType});
  }
  if (node.kind == Kind::kClosure) {
    const Function& function = module_.functions[node.number];
    Operands captured;
    for (std::size_t at = 0; at < node.parts.size(); ++at) {
      if (function.body->uses(function.parameters[at])) captured.push_back(lazy(node.parts[at]));
    }
    const Operand all =
        captured.empty() ? Operand::constant(daisy::kFirstIdentity - node.number, daisy::kCharacter)
                         : pack(captured, 0, captured.size());
    const Operand entry =
        flow_.emit({pkg::kOpCopy, {}, {}, {}, 0, assembly_.entry_of_closure(node.number)});
    return flow_.emit({pkg::kOpCons, entry, all, {}, daisy::kCompiled}, {kClosureType});
  }
  // The tail comes first, so that a long list keeps one register.
  const bool has_tail = node.kind == Kind::kPair;
  const Operand rest =
      has_tail && is_at_hand(node.parts[1]) ? lazy(node.parts[1]) : unset_operand();
  const auto cons = [&](const Operand& first) {
    return flow_.emit({pkg::kOpCons, first, rest, {}, daisy::kList}, {kListType});
  };
  const Operand cell = attempt(node.parts[0], cons, [&] {
    const Operand home = cons(unset_operand());
    suspend(pkg::kOpSuspendHead, home, node.parts[0]);
    return home;
  });
  if (has_tail && rest == unset_operand()) suspend(pkg::kOpSuspendTail, cell, node.parts[1]);
  if (node.kind == Kind::kRepeat) flow_.emit({pkg::kOpStingTail, cell, cell});
  return cell;
}

// A cell that is known only by a deferred citation of its head.
Operand Emitter::new_home() {
  return flow_.emit(
      {pkg::kOpCons, unset_operand(), unset_operand(), {}, deferred_head_tag(pkg::kZoneData)},
      {kDeferredType});
}

Operand Emitter::suspension(const Term& term) {
  const Operand home = new_home();
  suspend(pkg::kOpSuspendHead, home, term);
  return home;
}

void Emitter::bind_recursively(const Node& node) {
  for (const Variable name : node.binds) variables_[name] = new_home();
  for (std::size_t at = 0; at < node.binds.size(); ++at) {
    suspend(pkg::kOpSuspendHead, variables_[node.binds[at]], node.parts[at]);
  }
}

// A suspension holds two citations, so any more go in cells. A deferred one is the dearest to take
// out of a cell, so those come first.
void Emitter::suspend(pkg::Op op, const Operand& home, const Term& term) {
  if (!flow_.is_alive()) return;
  Operands captured;
  for (const Variable variable : term->free) {
    const Operand operand = current(variable);
    if (operand.is_variable() && std::count(captured.begin(), captured.end(), operand) == 0) {
      captured.push_back(operand);
    }
  }
  if (captured.size() > 2) {
    std::stable_partition(captured.begin(), captured.end(),
                          [&](const Operand& it) { return flow_.may_be(it, kDeferredType); });
  }
  std::vector<Info> infos;
  for (const Operand& each : captured) infos.push_back(lasting_info(each));

  Emitter inner(assembly_, assembly_.endings().defers(term));
  const int place = term->place != kNone ? term->place : flow_.place();
  inner.converges_ = true;
  inner.flow_.set_place(place);
  const Operands theirs = inner.take_parameters(infos, 2);
  for (const Variable variable : term->free) {
    const Operand operand = current(variable);
    const auto found = std::find(captured.begin(), captured.end(), operand);
    inner.variables_[variable] =
        found == captured.end() ? operand : theirs[found - captured.begin()];
  }
  const int code = assembly_.add(inner.finish(term, place));
  Operands arguments = as_arguments(captured, 2);
  arguments.resize(2, nil_operand());
  flow_.emit({op, arguments[0], arguments[1], home, 0, code});
}

// Values in a balanced tree of cells.

Operand Emitter::pack(const Operands& values, std::size_t first, std::size_t count) {
  if (count == 1) return values[first];
  const Operand left = pack(values, first, count / 2);
  const Operand right = pack(values, first + count / 2, count - count / 2);
  return flow_.emit({pkg::kOpCons, left, right, {}, daisy::kInternal}, {kOtherType});
}

void Emitter::unpack(const Operand& packed, const std::vector<Info>& infos, std::size_t first,
                     std::size_t count, Operands& values) {
  if (count == 1) return values.push_back(packed);
  const auto take = [&](pkg::Op probe, pkg::Op peek, std::size_t from, std::size_t many) {
    const Info info = many == 1 ? infos[from] : Info{kOtherType};
    return flow_.emit({(info.types & kDeferredType) != 0 ? peek : probe, packed}, info);
  };
  const std::size_t half = count / 2;
  const Operand left = take(pkg::kOpHead, pkg::kOpPeekHead, first, half);
  const Operand right = take(pkg::kOpTail, pkg::kOpPeekTail, first + half, count - half);
  unpack(left, infos, first, half, values);
  unpack(right, infos, first + half, count - half, values);
}

Operands Emitter::as_arguments(Operands values, std::size_t registers) {
  if (values.size() <= registers) return values;
  const Operand rest = pack(values, registers - 1, values.size() - registers + 1);
  values.resize(registers);
  values.back() = rest;
  return values;
}

Operands Emitter::take_parameters(const std::vector<Info>& infos, std::size_t registers) {
  const std::size_t direct = infos.size() <= registers ? infos.size() : registers - 1;
  Operands values;
  for (std::size_t at = 0; at < direct; ++at) values.push_back(flow_.parameter(infos[at]));
  if (direct < infos.size()) {
    unpack(flow_.parameter({kOtherType}), infos, direct, infos.size() - direct, values);
  }
  return values;
}

}  // namespace limp::compiler
