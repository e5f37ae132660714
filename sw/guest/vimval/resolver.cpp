#include "sw/guest/vimval/resolver.h"

#include <algorithm>
#include <map>

#include "sw/guest/components.h"
#include "sw/guest/vimval/builtins.h"
#include "sw/guest/vimval/read/lexer.h"
#include "sw/guest/vimval/types.h"

namespace limp::guest::vimval {
namespace {

template <typename Item>
bool add_once(std::vector<Item>& items, Item item) {
  if (std::find(items.begin(), items.end(), item) != items.end()) return false;
  items.push_back(item);
  return true;
}

class Resolver {
 public:
  explicit Resolver(const FindModule& find_module) : find_module_(find_module) {}

  void function(Function& function) {
    functions.push_back(&function);
    Function* const outer = current_;
    if (outer != nullptr) outer->mentions.push_back(&function);
    current_ = &function;
    if (function.is_module && !function.parameters.empty()) {
      scope_.push_back({&function.name, nullptr, &function, nullptr});
    }
    const std::size_t mark = scope_.size();
    for (Variable* const parameter : function.parameters) declare(*parameter, mark);
    // A header may use the types that its body defines.
    if (function.body->kind == Expr::Kind::kLet) declare_types(*function.body);
    for (Variable* const parameter : function.parameters) type(parameter->declared);
    for (TypeSyntax* const result : function.results) type(result);
    expression(*function.body);
    scope_.resize(mark);
    current_ = outer;
  }

  std::vector<Function*> functions;
  std::vector<Name> unbound;

 private:
  // Has one meaning. Types and values do not hide each other.
  struct Entry {
    const Name* name;
    Variable* variable;
    Function* function;
    const TypeDefinition* type;
  };

  void declare(const Entry& entry, std::size_t fellows_from) {
    for (std::size_t i = fellows_from; i < scope_.size(); ++i) {
      if (scope_[i].name->text == entry.name->text &&
          (scope_[i].type == nullptr) == (entry.type == nullptr)) {
        throw SourceError(entry.name->at, entry.name->text + " is already defined, on line " +
                                              std::to_string(scope_[i].name->at.line));
      }
    }
    scope_.push_back(entry);
  }

  void declare(Variable& variable, std::size_t fellows_from) {
    variable.owner = current_;
    variable.serial = serials_[variable.name.text]++;
    declare({&variable.name, &variable, nullptr, nullptr}, fellows_from);
  }

  void declare_types(const Expr& let) {
    const std::size_t mark = scope_.size();
    for (const TypeDefinition* const type : let.types) {
      declare({&type->name, nullptr, nullptr, type}, mark);
    }
  }

  const Entry* find(const std::string& text, bool is_type, bool ignoring_case) const {
    for (auto entry = scope_.rbegin(); entry != scope_.rend(); ++entry) {
      if ((entry->type != nullptr) != is_type) continue;
      const std::string& own = entry->name->text;
      if (ignoring_case ? lower_case(own) == lower_case(text) : own == text) return &*entry;
    }
    return nullptr;
  }

  void type(TypeSyntax* syntax) {
    if (syntax == nullptr) return;
    // Fields that share a type are neighbours, and share its syntax.
    const TypeSyntax* previous = nullptr;
    for (TypeSyntax* const part : syntax->parts) {
      if (part != previous) type(part);
      previous = part;
    }
    if (syntax->kind != TypeSyntax::Kind::kNamed) return;
    const std::string& text = syntax->name.text;
    const Entry* entry = find(text, true, false);
    if (entry == nullptr && !simple_type_named(text)) entry = find(text, true, true);
    if (entry != nullptr) syntax->definition = entry->type;
  }

  bool resolve_name(Expr& expr, bool ignoring_case) {
    if (const Entry* const entry = find(expr.name.text, false, ignoring_case)) {
      expr.variable = entry->variable;
      expr.function = entry->function;
      if (expr.function != nullptr) {
        add_once(current_->mentions, expr.function);
      } else {
        expr.variable->is_used = true;
        if (expr.variable->owner != current_) {
          add_once<const Variable*>(current_->captures, expr.variable);
        }
      }
      return true;
    }
    expr.function = find_module_(expr.name, ignoring_case);
    if (expr.function != nullptr) return true;
    const std::string key = ignoring_case ? lower_case(expr.name.text) : expr.name.text;
    expr.builtin = find_builtin(key);
    if (expr.builtin != nullptr) expr.kind = Expr::Kind::kBuiltin;
    if (key == "empty") expr.kind = Expr::Kind::kEmpty;
    return expr.kind != Expr::Kind::kName;
  }

  void definitions(Expr& let) {
    const std::size_t mark = scope_.size();
    declare_types(let);
    for (const TypeDefinition* const definition : let.types) type(definition->type);
    for (const Definition& definition : let.definitions) {
      for (Function* const each : definition.functions) {
        declare({&each->name, nullptr, each, nullptr}, mark);
      }
      for (Function* const each : definition.functions) function(*each);
      if (definition.value != nullptr) expression(*definition.value);
      for (Variable* const variable : definition.variables) {
        type(variable->declared);
        declare(*variable, mark);
      }
    }
  }

  void expression(Expr& expr) {
    const std::size_t mark = scope_.size();
    if (expr.kind == Expr::Kind::kLambda) function(*expr.function);
    if (expr.kind == Expr::Kind::kLet) definitions(expr);
    if (expr.kind == Expr::Kind::kName && !resolve_name(expr, false) && !resolve_name(expr, true)) {
      unbound.push_back(expr.name);
    }
    type(expr.written);
    for (Expr* const part : expr.parts) expression(*part);
    for (const Arm& arm : expr.arms) {
      if (arm.variable != nullptr) declare(*arm.variable, mark);
      expression(*arm.body);
      scope_.resize(mark);
    }
    scope_.resize(mark);
  }

  const FindModule& find_module_;
  std::vector<Entry> scope_;
  std::map<std::string, std::size_t> serials_;
  Function* current_ = nullptr;
};

void number_groups(Function& module, std::size_t& groups) {
  for_each_component<Function*>(
      {&module}, [](const Function* function) -> const auto& { return function->mentions; },
      [&](const std::vector<Function*>& group) {
        ++groups;
        for (Function* const function : group) function->group = groups;
      });
}

void spread_captures(const std::vector<Function*>& functions) {
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (Function* const function : functions) {
      for (const Function* const other : function->mentions) {
        if (other == function) continue;
        for (const Variable* const variable : other->captures) {
          if (variable->owner != function) has_grown |= add_once(function->captures, variable);
        }
      }
    }
  }
}

}  // namespace

std::vector<Name> resolve(Function& module, const FindModule& find_module, std::size_t& groups) {
  Resolver resolver(find_module);
  resolver.function(module);
  number_groups(module, groups);
  spread_captures(resolver.functions);
  return resolver.unbound;
}

}  // namespace limp::guest::vimval
