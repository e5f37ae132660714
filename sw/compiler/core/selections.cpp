#include "sw/compiler/core/selections.h"

#include <algorithm>
#include <iterator>
#include <tuple>

namespace limp::compiler {
namespace {

constexpr int kLargestSelection = 48;  // nodes

int compare(const Node& one, const Node& other) {
  const auto heading = [](const Node& it) {
    return std::tuple(it.kind, it.number, it.detail, it.parts.size());
  };
  if (heading(one) != heading(other)) return heading(one) < heading(other) ? -1 : 1;
  for (std::size_t at = 0; at < one.parts.size(); ++at) {
    if (const int order = compare(*one.parts[at], *other.parts[at])) return order;
  }
  return 0;
}

Term without_bindings(const Module& module, const Term& term);

Term choice_without_bindings(const Module& module, const Term& choice) {
  Terms parts = choice->parts;
  const bool tests_list = parts[0]->kind == Kind::kUnary && parts[0]->number == daisy::kIsList;
  if (choice->kind == Kind::kIf && !tests_list) return nullptr;
  const Term subject = without_bindings(module, tests_list ? parts[0]->parts[0] : parts[0]);
  if (subject == nullptr) return nullptr;
  parts[0] = tests_list ? with_parts(parts[0], {subject}) : subject;
  bool selects = false;
  for (std::size_t at = 1; at < parts.size(); ++at) {
    if (module.fails(parts[at])) continue;
    parts[at] = without_bindings(module, parts[at]);
    if (parts[at] == nullptr || parts[at]->kind == Kind::kVariable) return nullptr;
    selects = true;
  }
  return selects ? with_parts(choice, parts) : nullptr;
}

// Of a variable or a selection of one. Otherwise null.
Term without_bindings(const Module& module, const Term& term) {
  if (term->kind == Kind::kVariable) return term;
  if (is_arm(*term, 1)) return choice_without_bindings(module, term);
  const bool binds = term->kind == Kind::kBind || term->kind == Kind::kStrict;
  if (binds ? term->body()->free != term->binds : term->kind != Kind::kField) return nullptr;
  const Term first = without_bindings(module, term->parts[0]);
  if (first == nullptr) return nullptr;
  if (!binds) return with_parts(term, {first});
  const Term body = without_bindings(module, term->body());
  if (body == nullptr || body->size * first->size > kLargestSelection * kLargestSelection) {
    return nullptr;
  }
  return substituted(body, term->binds[0], first);
}

bool collect(const Module& module, const Term& term, Variable whole, Terms& found) {
  if (!term->uses(whole)) return true;
  if (const Term selection = as_selection(module, term, whole)) {
    found.push_back(selection);
    return true;
  }
  return term->kind != Kind::kVariable &&
         std::all_of(term->parts.begin(), term->parts.end(),
                     [&](const Term& part) { return collect(module, part, whole, found); });
}

}  // namespace

bool precedes(const Term& one, const Term& other) { return compare(*one, *other) < 0; }

void sort_and_merge(Terms& terms) {
  std::stable_sort(terms.begin(), terms.end(), precedes);
  terms.erase(std::unique(terms.begin(), terms.end(), are_alike), terms.end());
}

Term substituted(const Term& term, Variable name, const Term& value) {
  if (!term->uses(name)) return term;
  if (term->kind == Kind::kVariable) return value;
  return map_parts(term, [&](const Term& part) { return substituted(part, name, value); });
}

Term first_step(const Term& term) {
  if (term->kind != Kind::kField) return nullptr;
  return term->parts[0]->kind == Kind::kVariable ? term : first_step(term->parts[0]);
}

Term as_selection(const Module& module, const Term& term, Variable whole) {
  if (term->size > kLargestSelection || term->free != Variables{whole}) return nullptr;
  const Term plain = without_bindings(module, term);
  const bool selects =
      plain != nullptr && plain->kind != Kind::kVariable && plain->size <= kLargestSelection;
  return selects ? plain : nullptr;
}

std::optional<Terms> selections_in(const Module& module, const Term& term, Variable whole) {
  Terms all;
  if (!collect(module, term, whole, all)) return std::nullopt;
  sort_and_merge(all);
  const auto is_shortest = [&](Term selection) {
    while (selection->kind == Kind::kField) {
      selection = selection->parts[0];
      if (std::binary_search(all.begin(), all.end(), selection, precedes)) return false;
    }
    return true;
  };
  Terms shortest;
  std::copy_if(all.begin(), all.end(), std::back_inserter(shortest), is_shortest);
  return shortest;
}

Term with_selections_replaced(const Module& module, const Term& term, Variable whole,
                              const Terms& selections, const Terms& replacements) {
  if (!term->uses(whole)) return term;
  const Term selection = as_selection(module, term, whole);
  for (std::size_t at = 0; selection != nullptr && at < selections.size(); ++at) {
    if (are_alike(selection, selections[at])) return replacements[at];
  }
  return map_parts(selection != nullptr ? selection : term, [&](const Term& part) {
    return with_selections_replaced(module, part, whole, selections, replacements);
  });
}

}  // namespace limp::compiler
