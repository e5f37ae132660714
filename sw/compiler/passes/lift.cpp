// Makes each lambda a function of its own, whose first parameters are what it captures. One that
// only takes its argument apart gets a parameter for each part, and a wrapper.
//
//   F(a) = (lambda b (add a (head b)))
//
//   F(a) = (closure F.3 a)
//   F.2(a b) = (add a b)
//   F.3(a b) = (F.2 a (head b))
//
// The functions of a rec capture what any of them needs, and so mention each other for nothing.
#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "sw/compiler/core/selections.h"
#include "sw/compiler/passes/passes.h"

namespace limp::compiler {
namespace {

// Beyond this, taking them all costs more than the list.
constexpr std::size_t kMostParts = 12;
constexpr std::size_t kMostCapturedParts = 4;

// So many tails of a variable, and then perhaps a head.
using Path = std::pair<int, bool>;

std::optional<Path> path_from(Variable start, const Node& node) {
  const auto is_step = [](const Node& it, pkg::Side side) {
    return it.kind == Kind::kField && it.detail == kNone && it.number == static_cast<int>(side);
  };
  Path path = {0, is_step(node, pkg::kSideHead)};
  const Node* at = path.second ? node.parts[0].get() : &node;
  for (; is_step(*at, pkg::kSideTail); at = at->parts[0].get()) ++path.first;
  if (at->kind != Kind::kVariable || at->number != start) return std::nullopt;
  return path;
}

void find_paths(Variable start, const Term& term, std::map<Path, Variable>& paths) {
  if (!term->uses(start)) return;
  if (const std::optional<Path> path = path_from(start, *term)) {
    paths[*path] = kNone;
  } else {
    for (const Term& part : term->parts) find_paths(start, part, paths);
  }
}

Term with_paths_named(Variable start, const Term& term, const std::map<Path, Variable>& names) {
  if (!term->uses(start)) return term;
  if (const std::optional<Path> path = path_from(start, *term)) return variable(names.at(*path));
  return map_parts(term, [&](const Term& part) { return with_paths_named(start, part, names); });
}

Term term_of(const Path& path, Term start, int place) {
  for (int step = 0; step < path.first; ++step) start = field(pkg::kSideTail, start, place);
  return path.second ? field(pkg::kSideHead, start, place) : start;
}

// A rec of data, with whatever is on no cycle taken out as a let.
Term data_recursion(const Node& old, Variables names, Terms values, Term body) {
  const auto is_mentioned_by = [](const Terms& terms, Variable name) {
    return std::any_of(terms.begin(), terms.end(), [&](const Term& it) { return it->uses(name); });
  };
  std::vector<std::pair<Variable, Term>> outer;
  for (std::size_t before = 0; before != names.size();) {
    before = names.size();
    for (std::size_t at = names.size(); at-- > 0;) {
      const Term value = values[at];
      const auto is_used = [&](Variable name) { return value->uses(name); };
      if (std::none_of(names.begin(), names.end(), is_used)) {
        outer.emplace_back(names[at], value);
      } else if (!is_mentioned_by(values, names[at])) {
        body = binding(Kind::kLet, names[at], value, body);
      } else {
        continue;
      }
      names.erase(names.begin() + static_cast<int>(at));
      values.erase(values.begin() + static_cast<int>(at));
    }
  }
  if (!names.empty()) {
    values.push_back(body);
    body = make({Kind::kRec, 0, std::move(values), old.place, 0, std::move(names)});
  }
  for (auto at = outer.rbegin(); at != outer.rend(); ++at) {
    body = binding(Kind::kLet, at->first, at->second, body);
  }
  return body;
}

class Lifter {
 public:
  Lifter(Module& module, std::string name) : module_(module), name_(std::move(name)) {}

  // The parameter that stands for each captured variable, in the function that is being made.
  using Context = std::unordered_map<Variable, Variable>;

  Term lift(const Term& term, const Context& context) {
    if (term->kind == Kind::kVariable) return mention(term->number, context);
    if (term->kind != Kind::kLambda && term->kind != Kind::kRec) {
      return map_parts(term, [&](const Term& part) { return lift(part, context); });
    }
    if (const Term narrowed = with_a_part_named(term)) return lift(narrowed, context);
    if (term->kind == Kind::kRec) return recursion(*term, context);
    const Lifted lifted = declare(*term, captures({term}, {}));
    define(lifted);
    return closure(lifted, context);
  }

 private:
  struct Lifted {
    Variables captures;
    Context context;
    Term body;
    int inner = 0;
    int outer = 0;  // the same, or its wrapper
    int place = kNone;
  };

  // A lambda, or the lambdas of a rec, that only select from a variable capture those parts. Null,
  // if there is no such variable.
  Term with_a_part_named(const Term& term) {
    const auto of_closures = [&](const auto& change, const auto& otherwise) {
      return map_parts(term, [&](const Term& part) {
        const bool is_closed_over = term->kind == Kind::kLambda || part->kind == Kind::kLambda;
        return is_closed_over ? change(part) : otherwise(part);
      });
    };
    const auto same = [](const Term& part) { return part; };
    const Term closures = of_closures(same, [](const Term&) { return nil(); });
    for (const Variable whole : closures->free) {
      if (recursive_.count(whole) != 0) continue;
      const Terms selections = selections_in(module_, closures, whole).value_or(Terms{});
      if (selections.empty() || selections.size() > kMostCapturedParts) continue;
      Terms names;
      while (names.size() < selections.size()) names.push_back(variable(module_.fresh()));
      const auto with_names = [&](const Term& part) {
        return with_selections_replaced(module_, part, whole, selections, names);
      };
      Term result = of_closures(with_names, same);
      for (std::size_t at = 0; at < names.size(); ++at) {
        result = binding(Kind::kLet, names[at]->number, selections[at], result);
      }
      return result;
    }
    return nullptr;
  }

  Term mention(Variable name, const Context& context) {
    if (const auto found = recursive_.find(name); found != recursive_.end()) {
      return closure(found->second, context);
    }
    const auto found = context.find(name);
    return variable(found == context.end() ? name : found->second);
  }

  Term closure(const Lifted& lifted, const Context& context) {
    Terms captured;
    for (const Variable name : lifted.captures) captured.push_back(mention(name, context));
    return make({Kind::kClosure, lifted.outer, captured, lifted.place});
  }

  Variables captures(const Terms& lambdas, const Variables& own_names) {
    std::set<Variable> all;
    for (const Term& lambda : lambdas) {
      for (const Variable name : lambda->free) {
        const auto found = recursive_.find(name);
        const Variables needed =
            found == recursive_.end() ? Variables{name} : found->second.captures;
        all.insert(needed.begin(), needed.end());
      }
    }
    for (const Variable name : own_names) all.erase(name);
    return {all.begin(), all.end()};
  }

  Lifted declare(const Node& lambda, const Variables& captures) {
    Lifted lifted = {captures, {}, lambda.body(), 0, 0, lambda.place};
    Function inner = {name_, lambda.place};
    Function wrapper = inner;
    for (const Variable name : captures) {
      inner.parameters.push_back(lifted.context[name] = module_.fresh());
      wrapper.parameters.push_back(module_.fresh());
    }
    std::map<Path, Variable> parts;
    find_paths(lambda.binds[0], lambda.body(), parts);
    if (parts.count({0, false}) != 0 || parts.size() > kMostParts) {
      inner.parameters.push_back(lambda.binds[0]);
      lifted.outer = lifted.inner = module_.add(std::move(inner));
      return lifted;
    }
    Terms arguments = variables(wrapper.parameters);
    wrapper.parameters.push_back(module_.fresh());
    for (auto& [path, parameter] : parts) {
      inner.parameters.push_back(parameter = module_.fresh());
      arguments.push_back(term_of(path, variable(wrapper.parameters.back()), lambda.place));
    }
    lifted.body = with_paths_named(lambda.binds[0], lambda.body(), parts);
    lifted.inner = module_.add(std::move(inner));
    wrapper.body = make({Kind::kCall, lifted.inner, arguments, lambda.place});
    wrapper.is_wrapper = true;
    lifted.outer = module_.add(std::move(wrapper));
    return lifted;
  }

  void define(const Lifted& lifted) {
    module_.functions[lifted.inner].body = lift(lifted.body, lifted.context);
  }

  Term recursion(const Node& node, const Context& context) {
    Terms lambdas;
    Variables functions;
    for (std::size_t at = 0; at < node.binds.size(); ++at) {
      if (node.parts[at]->kind != Kind::kLambda) continue;
      lambdas.push_back(node.parts[at]);
      functions.push_back(node.binds[at]);
    }
    const Variables shared = captures(lambdas, functions);
    for (std::size_t at = 0; at < lambdas.size(); ++at) {
      recursive_[functions[at]] = declare(*lambdas[at], shared);
    }
    for (const Variable function : functions) define(recursive_[function]);
    Variables names;
    Terms values;
    for (std::size_t at = 0; at < node.binds.size(); ++at) {
      if (node.parts[at]->kind == Kind::kLambda) continue;
      names.push_back(node.binds[at]);
      values.push_back(lift(node.parts[at], context));
    }
    return data_recursion(node, names, values, lift(node.body(), context));
  }

  Module& module_;
  std::string name_;
  std::unordered_map<Variable, Lifted> recursive_;
};

}  // namespace

void lift_functions(Module& module) {
  change_bodies(module, [&](const Function& function) {
    return Lifter(module, function.name).lift(function.body, {});
  });
}

}  // namespace limp::compiler
