// An FP function becomes \[X].Body. Daisy's application is strict, but the list keeps X suspended.
#include <fmt/core.h>

#include <map>
#include <optional>
#include <utility>

#include "sw/guest/daisy_text.h"
#include "sw/guest/fp/parser.h"
#include "sw/guest/fp/primitives.h"
#include "sw/guest/program.h"

namespace limp::guest::fp {
namespace {

using Form = Function::Form;

// Code that outgrows this goes on in a function of its own, so that no composition is too long for
// the nesting that Daisy allows.
constexpr std::size_t kMostInlineBytes = 1000;

// Code for an object, with what is known of it.
struct Value {
  std::string code;
  bool is_shareable = false;            // a variable or an atom, so it may be written twice
  std::optional<std::string> truth{};   // the same as T or [], if it is a predicate's result
  std::vector<std::string> elements{};  // if it is a construction's
};

Value variable(const std::string& name) { return {name, true}; }

Value value_of(const Object& object) { return {object.code, object.kind == Object::Kind::kAtom}; }

Value sequence_of(const std::vector<std::string>& elements) {
  return {list(elements), false, std::nullopt, elements};
}

std::string truth_of(const Value& value, const Position& at) {
  return value.truth ? *value.truth
                     : call("%true?", {value.code, site(at, "this test needs to give T or F")});
}

Value expand(const Primitive& primitive, const Function& use, const std::string& first,
             const std::string& second = "") {
  const std::string code =
      fmt::format(fmt::runtime(primitive.pattern), first, second,
                  site(use.at, fmt::format("{} needs {}", use.name, primitive.needs)));
  if (primitive.gives == Primitive::Gives::kObject) return {code};
  return {call("if", {code, literal("T"), literal("F")}), false, code};
}

Value select(const Function& selector, const Value& value) {
  const std::string index = std::to_string(selector.index);
  const std::string length = index.substr(selector.index < 0 ? 1 : 0);
  const std::string where =
      site(selector.at, "this selector needs a sequence of " + length + " or more");
  if (selector.index == 1) return {call("%first", {value.code, where})};
  return {call(selector.index > 0 ? "%nth" : "%nth-last", {index, value.code, where})};
}

class Translator {
 public:
  Translator(const std::vector<Command>& commands, Program& program) : program_(program) {
    for (const Command& command : commands) {
      if (!command.name.empty()) first_definitions_.emplace(command.name, &command);
    }
    for (const Command& command : commands) check_names(command.function);
  }

  // A name's first definition holds from the start, and a later one from its own place on.
  bool is_first_definition(const Command& command) const {
    return !command.name.empty() && first_definitions_.at(command.name) == &command;
  }

  void define(const Command& definition) {
    program_.credit(Origin{definition.name, definition.at});
    define_as(global_name(definition.name), apply(definition.function, variable("X")).code);
  }

  // Every function preserves a bottom that is written. One that is computed may never be needed.
  std::string result_of(const Command& application) {
    program_.credit(Origin{expression_name(++applications_), application.at});
    if (application.argument.kind == Object::Kind::kBottom) return application.argument.code;
    return apply(application.function, value_of(application.argument)).code;
  }

 private:
  bool is_defined(const Function& function) const {
    return function.form == Form::kName && first_definitions_.count(function.name) != 0;
  }

  void check_names(const Function& function) const {
    for (const Function& part : function.parts) check_names(part);
    if (function.form == Form::kName && !is_defined(function) &&
        primitive_named(function.name) == nullptr) {
      throw SourceError(function.at, function.name + " is not defined");
    }
  }

  void define_as(const std::string& name, const std::string& body, const char* formal = "[X]") {
    program_.define(name, lambda(formal, body));
  }

  // A global function, unlike a let, keeps no environment but its own argument.
  std::string lift(const std::string& body, const char* formal = "[X]") {
    std::string name = program_.fresh_name();
    define_as(name, body, formal);
    return name;
  }

  // Applies the stages of a composition from the right. Where one needs its argument in a variable,
  // it and those after it become a function.
  Value apply(const Function& function, Value value) {
    const bool is_composition = function.form == Form::kComposition;
    std::optional<Value> first_call;
    std::string unfinished;
    for (std::size_t left = is_composition ? function.parts.size() : 1; left > 0; --left) {
      const Function& stage = is_composition ? function.parts[left - 1] : function;
      const bool shares = stage.form == Form::kCondition ||
                          (stage.form == Form::kConstruction && stage.parts.size() > 1);
      if ((shares && !value.is_shareable) || value.code.size() > kMostInlineBytes) {
        const std::string next = program_.fresh_name();
        if (first_call) {
          define_as(unfinished, call(next, {value.code}));
        } else {
          first_call = Value{call(next, {value.code})};
        }
        unfinished = next;
        value = variable("X");
      }
      value = apply_stage(stage, value);
    }
    if (!first_call) return value;
    define_as(unfinished, value.code);
    return *first_call;
  }

  Value apply_stage(const Function& function, const Value& value) {
    const std::vector<Function>& parts = function.parts;
    switch (function.form) {
      case Form::kName:
        if (is_defined(function)) return {call(global_name(function.name), {value.code})};
        return apply_primitive(function, value);
      case Form::kSelector:
        return select(function, value);
      case Form::kConstant:
        return value_of(function.constant);
      case Form::kConstruction:
        return construct(parts, value);
      case Form::kCondition:
        return {call("if", {truth_of(apply(parts[0], value), parts[0].at),
                            apply(parts[1], value).code, apply(parts[2], value).code})};
      case Form::kApplyToAll:
        return {call("%map", {lift(apply(parts[0], variable("X")).code), value.code,
                              site(function.at, "apply-to-all needs a sequence")})};
      case Form::kInsert:
      case Form::kTreeInsert:
        return {call(insertion(function), {value.code})};
      case Form::kWhile:
        return {call(loop(function), {value.code})};
      case Form::kComposition:
        break;
    }
    return apply(function, value);
  }

  Value apply_primitive(const Function& use, const Value& value) {
    if (use.name == "id") return value;
    const Primitive& primitive = *primitive_named(use.name);
    if (primitive.takes == Primitive::Takes::kObject) return expand(primitive, use, value.code);
    if (value.elements.size() == 2) {
      return expand(primitive, use, value.elements[0], value.elements[1]);
    }
    const std::string where = site(use.at, use.name + " needs a sequence of two");
    return {applied(lift(expand(primitive, use, "A", "B").code, "[A B]"),
                    call("%pair", {value.code, where}))};
  }

  Value construct(const std::vector<Function>& parts, const Value& value) {
    std::vector<std::string> elements;
    elements.reserve(parts.size());
    for (const Function& part : parts) elements.push_back(apply(part, value).code);
    return sequence_of(elements);
  }

  // These two give the name of a recursive function. Both of an insert's operands are calls, so
  // that a strict primitive forks them.
  std::string insertion(const Function& insert) {
    std::string self = program_.fresh_name();
    const std::string where = site(insert.at, "insert needs a sequence that is not empty");
    const auto combine = [&](const std::string& left, const std::string& right) {
      return apply(insert.parts[0], sequence_of({left, call(self, {right})})).code;
    };
    const std::string many =
        insert.form == Form::kInsert
            ? combine("%first:[X]", "tail:X")
            : applied(lift(combine(call(self, {"A"}), "B"), "[A B]"), "%split:[X]");
    define_as(self, call("if", {call("%single?", {"X", where}), "head:X", many}));
    return self;
  }

  std::string loop(const Function& function) {
    std::string self = program_.fresh_name();
    const Function& test = function.parts[0];
    define_as(self, call("if", {truth_of(apply(test, variable("X")), test.at),
                                call(self, {apply(function.parts[1], variable("X")).code}), "X"}));
    return self;
  }

  Program& program_;
  std::map<std::string, const Command*> first_definitions_;
  std::size_t applications_ = 0;
};

}  // namespace

void translate(const std::vector<Source>& sources, Program& program) {
  std::vector<Command> commands;
  std::optional<std::string> demand;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const Scanner scanner(sources[i].text, i);
    if (sources[i].kind == Source::Kind::kDemand) {
      demand = read_demand(scanner);
    } else {
      for (Command& command : parse(scanner)) commands.push_back(std::move(command));
    }
  }

  Translator translator(commands, program);
  for (const Command& command : commands) {
    if (translator.is_first_definition(command)) translator.define(command);
  }
  for (const Command& command : commands) {
    if (command.name.empty()) {
      const std::string result = translator.result_of(command);
      program.run(call("%show", {demand ? call("%mask", {result, *demand}) : result}));
    } else if (!translator.is_first_definition(command)) {
      translator.define(command);
    }
  }
}

}  // namespace limp::guest::fp
