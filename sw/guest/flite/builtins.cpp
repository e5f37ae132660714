#include "sw/guest/flite/builtins.h"

#include <map>

#include "sw/guest/flite/syntax.h"

namespace limp::guest::flite {

const Builtin* builtin_named(const std::string& name) {
  constexpr const char* kByZero = "division by zero";
  static const std::map<std::string, Builtin> kBuiltins = {
      {"+", {2, "add:[{0} {1}]"}},
      {"-", {2, "sub:[{0} {1}]"}},
      {"*", {2, "mpy:[{0} {1}]"}},
      {".&.", {2, "and:[{0} {1}]"}},
      {kNegation, {1, "sub:[0 {0}]"}},
      {"negate", {1, "sub:[0 {0}]"}},
      {"div", {2, "%div:[{0} {1} {site}]", kByZero}},
      {"mod", {2, "%mod:[{0} {1} {site}]", kByZero}},
      {"quot", {2, "%quot:[{0} {1} {site}]", kByZero}},
      {"rem", {2, "%rem:[{0} {1} {site}]", kByZero}},
      {"==", {2, "eq?:[{0} {1}]"}},
      {"/=", {2, "ne?:[{0} {1}]"}},
      {"<", {2, "lt?:[{0} {1}]"}},
      {"<=", {2, "le?:[{0} {1}]"}},
      {">", {2, "gt?:[{0} {1}]"}},
      {">=", {2, "ge?:[{0} {1}]"}},
      {"not", {1, "nil?:{0}"}},
      {"&&", {2, "if:[{0} {1} []]"}},
      {"||", {2, "if:[{0} ^T {1}]"}},
      {"seq", {2, "seq:[{0} {1}]"}},
      {kDollar, {2, "({0}):[{1}]"}},
      {"emit", {2, "seq:[screen:[%char:{0}] {1}]"}},
      {"emitInt", {2, "seq:[screen:[add:[{0} 0]] {1}]"}},
      {kError, {1, "%error:{site}", "error was called"}},
      {"undefined", {0, "%error:{site}", "undefined was needed"}}};
  const auto found = kBuiltins.find(name);
  return found == kBuiltins.end() ? nullptr : &found->second;
}

}  // namespace limp::guest::flite
