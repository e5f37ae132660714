// Inlines, specializes and folds, a few times over.
//
//   Twice(f x) = (apply f (apply f x))      Main(a) = (Twice inc (head (pair a [])))
//
//   Main(a) = (inc (inc a))
//
// A value that is used once moves to its use. No function on a cycle is inlined into that cycle,
// and each function may grow only so much, so the work is bounded whatever the program would do.
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "sw/compiler/core/forms.h"
#include "sw/compiler/passes/fold.h"
#include "sw/compiler/passes/passes.h"
#include "sw/compiler/passes/specialize.h"
#include "sw/compiler/passes/uses.h"

namespace limp::compiler {
namespace {

constexpr int kRounds = 4;
// Sizes, in nodes. A call saves the registers for nothing, so a large function is best left one.
constexpr int kSmallFunction = 32;
constexpr int kLargestMoved = 150;
constexpr int kLargestCopiedValue = 8;
constexpr int kGrowth = 200;         // of a function in a round, beyond twice its size
constexpr int kCopiesGrowth = 2000;  // of the program by copies, beyond its size
constexpr int kDeepestInlining = 40;

bool is_path(const Term& term) {
  return term->kind == Kind::kField ? is_path(term->parts[0]) : is_atom(term);
}

// Copies of it share all their work.
bool is_free_to_copy(const Term& term) {
  return (term->size <= kLargestCopiedValue && is_path(term)) ||
         (term->kind == Kind::kClosure && term->parts.empty());
}

class Simplifier {
 public:
  Simplifier(Module& module, int size)
      : module_(module), specializer_(module, size + kCopiesGrowth) {}

  // The last round only puts back the parts that the others gave names to.
  void round(bool is_last) {
    is_last_ = is_last;
    graph_.emplace(module_);
    specializer_.survey(graph_->order);
    for (const int index : graph_->order) uses_.count(module_.functions[index]);
    for (const int index : graph_->order) rewrite(module_.functions[index]);
    for (std::size_t copy = graph_->mentions.size(); copy < module_.functions.size(); ++copy) {
      rewrite(module_.functions[copy]);
    }
  }

 private:
  // One visit to the body of a function.
  struct Frame;

  // A term that is yet to be simplified in a frame, or with no frame one that has been.
  struct Meaning {
    Term term;
    Frame* frame = nullptr;
  };

  struct Frame {
    std::unordered_map<Variable, Meaning> meanings{};
    int site = kNone;  // the user's call, which stands for any place in the run time
    int depth = 0;
  };

  struct Binding {
    Kind kind;
    Variable name;
    Term value;
  };

  void rewrite(Function& function) {
    if (function.is_wrapper) return;
    uses_.count(function);
    fuel_ = kGrowth + function.body->size;
    Frame& frame = frames_.emplace_back();
    Variables parameters;
    for (const Variable old : function.parameters) {
      frame.meanings[old] = {variable(parameters.emplace_back(module_.fresh()))};
    }
    function.body = closed(function.body, frame);
    function.parameters = parameters;
    uses_.count(function);
    frames_.clear();
    constructions_.clear();
    evaluated_.clear();
  }

  // Scopes. open() leaves bindings pending, to go round whatever is made of its result.

  Term wrapped(Term body, std::size_t mark) {
    for (; pending_.size() > mark; pending_.pop_back()) {
      const Binding& last = pending_.back();
      body = binding(last.kind, last.name, last.value, body);
    }
    return body;
  }

  Term closed(const Term& term, Frame& frame) {
    const std::size_t mark = pending_.size();
    return wrapped(open(term, frame), mark);
  }

  // Lets may leave a value that is at hand, which then shows its form.
  Term lazy(const Meaning& meaning) {
    if (meaning.frame == nullptr) return meaning.term;
    const std::size_t mark = pending_.size();
    Term term = open(meaning.term, *meaning.frame);
    bool floats = is_atom(term) || is_construction(term);
    for (std::size_t at = mark; at < pending_.size(); ++at)
      floats &= pending_[at].kind == Kind::kLet;
    return floats ? term : wrapped(term, mark);
  }

  // Bindings.

  [[nodiscard]] Term known(const Term& term) const {
    if (term->kind != Kind::kVariable) return term;
    const auto found = constructions_.find(term->number);
    return found == constructions_.end() ? term : found->second;
  }

  // A term for the same value that may be used any number of times.
  Term shared(Term value) {
    if (is_free_to_copy(value)) return value;
    const Variable name = module_.fresh();
    if (!is_last_ && (value->kind == Kind::kPair || value->kind == Kind::kClosure)) {
      value = map_parts(value, [this](const Term& part) { return shared(part); });
      constructions_[name] = value;
    }
    pending_.push_back({Kind::kLet, name, value});
    return variable(name);
  }

  // What is left of `room` after the term, and the values that will move into it.
  int room_after(const Meaning& meaning, int room) const {
    room -= meaning.term->size;
    if (meaning.frame == nullptr) return room;
    for (const Variable name : meaning.term->free) {
      if (room < 0) break;
      room = room_after(meaning.frame->meanings.at(name), room + 1);
    }
    return room;
  }

  void bind_lazily(Variable name, const Meaning& value, Frame& frame) {
    const Uses::Use use = uses_.of(name);
    // Whether a call is copied into the arms of a choice is left to sink_bindings.
    const bool moves = use.places <= 1 || (!use.repeats && !makes_call(value.term) &&
                                           room_after(value, kLargestCopiedValue) >= 0);
    const bool stays = use.places > 0 && (value.frame == nullptr || !moves);
    frame.meanings[name] = stays ? Meaning{shared(lazy(value))} : value;
  }

  Term evaluated(const Term& value) {
    if (is_sound_value(module_, known(value))) return shared(value);
    if (value->kind == Kind::kVariable && evaluated_.count(value->number) != 0) return value;
    const Variable name = module_.fresh();
    evaluated_.insert(name);
    pending_.push_back({Kind::kBind, name, value});
    return variable(name);
  }

  // Terms.

  [[nodiscard]] int place_of(const Node& node, const Frame& frame) const {
    const bool is_users = node.place != kNone && !module_.is_run_time[node.place];
    return is_users || frame.site == kNone ? node.place : frame.site;
  }

  [[nodiscard]] Term rebuilt(const Node& node, Terms parts, const Frame& frame) const {
    return make({node.kind, node.number, std::move(parts), place_of(node, frame), node.detail});
  }

  Term open(const Term& term, Frame& frame) {
    const Node& node = *term;
    switch (node.kind) {
      case Kind::kImmediate:
      case Kind::kStatic:
        return term;
      case Kind::kVariable: {
        const Meaning meaning = frame.meanings.at(node.number);
        return meaning.frame == nullptr ? meaning.term : open(meaning.term, *meaning.frame);
      }
      case Kind::kLet:
        bind_lazily(node.binds[0], {node.parts[0], &frame}, frame);
        return open(node.body(), frame);
      case Kind::kBind:
        frame.meanings[node.binds[0]] = {evaluated(open(node.parts[0], frame))};
        return open(node.body(), frame);
      case Kind::kRec:
        return recursion(node, frame);
      case Kind::kIf:
      case Kind::kSelect:
        return choice(node, frame);
      case Kind::kCall:
        return call(node, frame);
      case Kind::kApply:
        return apply(node, frame);
      case Kind::kField:
      case Kind::kUnary:
      case Kind::kBinary:
        return primitive(node, frame);
      default:
        break;
    }
    Terms parts;
    for (const Term& part : node.parts) parts.push_back(lazy({part, &frame}));
    return rebuilt(node, parts, frame);
  }

  Term recursion(const Node& node, Frame& frame) {
    Node result = {Kind::kRec, 0, {}, place_of(node, frame)};
    for (const Variable old : node.binds) {
      frame.meanings[old] = {variable(result.binds.emplace_back(module_.fresh()))};
    }
    for (const Term& part : node.parts) result.parts.push_back(closed(part, frame));
    return make(std::move(result));
  }

  Term choice(const Node& node, Frame& frame) {
    Terms parts = {open(node.parts[0], frame)};
    if (const auto arm = fold_choice(module_, node, known(parts[0]))) {
      return open(node.parts[*arm], frame);
    }
    for (std::size_t at = 1; at < node.parts.size(); ++at) {
      parts.push_back(closed(node.parts[at], frame));
    }
    return rebuilt(node, parts, frame);
  }

  Term primitive(const Node& node, Frame& frame) {
    // An erron in a binding would pass by what is meant to catch it, and a call would hide a fork.
    const bool keeps_bindings =
        node.kind == Kind::kBinary || (node.kind == Kind::kUnary && node.number == daisy::kIsErron);
    Terms parts = {keeps_bindings ? lazy({node.parts[0], &frame}) : open(node.parts[0], frame)};
    const Term first = known(parts[0]);
    Term result;
    if (node.kind == Kind::kBinary) {
      parts.push_back(closed(node.parts[1], frame));
      result = fold_binary(node.number, first, parts[1]);
    } else if (node.kind == Kind::kUnary) {
      result = fold_unary(module_, node, first);
    } else if (first->kind == Kind::kPair) {
      result = first->parts[node.number];
    }
    return result != nullptr ? result : rebuilt(node, parts, frame);
  }

  Term apply(const Node& node, Frame& frame) {
    const Term function = open(node.parts[0], frame);
    const Term form = known(function);
    const int place = place_of(node, frame);
    if (form->kind == Kind::kImmediate) {
      const Term direct = application(module_, form, node.parts[1], place);
      if (direct->kind != Kind::kApply) return open(direct, frame);
    }
    if (form->kind != Kind::kClosure || is_last_) {
      return rebuilt(node, {function, closed(node.parts[1], frame)}, frame);
    }
    std::vector<Meaning> arguments;
    for (const Term& captured : form->parts) arguments.push_back({captured});
    arguments.push_back({evaluated(open(node.parts[1], frame))});
    return call(form->number, arguments, place, frame);
  }

  // Calls.

  Term call(const Node& node, Frame& frame) {
    std::vector<Meaning> arguments;
    for (const Term& part : node.parts) arguments.push_back({part, &frame});
    return call(node.number, arguments, place_of(node, frame), frame);
  }

  Term call(int index, const std::vector<Meaning>& arguments, int place, const Frame& caller) {
    const Function& callee = module_.functions[index];
    if (inlines(index, caller.depth)) {
      Frame& frame = frames_.emplace_back(Frame{{}, place, caller.depth + 1});
      for (std::size_t at = 0; at < arguments.size(); ++at) {
        bind_lazily(callee.parameters[at], arguments[at], frame);
      }
      return open(callee.body, frame);
    }
    Terms terms;
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      terms.push_back(callee.body->uses(callee.parameters[at]) ? lazy(arguments[at]) : nil());
    }
    if (is_last_) return make({Kind::kCall, index, terms, place});
    return specializer_.call(index, terms, place, [this](const Term& it) { return known(it); });
  }

  bool inlines(int index, int depth) {
    if (is_last_ || depth >= kDeepestInlining) return false;
    const Function& callee = module_.functions[index];
    const int size = callee.body->size;
    if (!callee.is_wrapper) {
      if (static_cast<std::size_t>(index) >= graph_->mentions.size()) return false;
      if (graph_->breaks_cycle[index]) return false;
      // A closure that is mentioned once may still be applied in several places.
      if (size <= kLargestMoved && graph_->mentions[index]++ == 1) return true;
      if (size > kSmallFunction) return false;
    }
    if (fuel_ < 0) return false;
    fuel_ -= callee.is_wrapper ? 1 : size;
    return true;
  }

  Module& module_;
  Specializer specializer_;
  Uses uses_;
  std::optional<CallGraph> graph_;
  bool is_last_ = false;

  // Of the function that is being rewritten. These variables are all new ones.
  int fuel_ = 0;
  std::deque<Frame> frames_;
  std::vector<Binding> pending_;
  std::unordered_map<Variable, Term> constructions_;
  std::unordered_set<Variable> evaluated_;
};

}  // namespace

void simplify(Module& module) {
  int size = 0;
  for (const int index : CallGraph(module).order) size += module.functions[index].body->size;
  Simplifier simplifier(module, size);
  for (int round = 0; round <= kRounds; ++round) simplifier.round(round == kRounds);
}

}  // namespace limp::compiler
