// A program's core after some of the passes, as the printer shows it.
#pragma once

#include <initializer_list>
#include <string>

#include "sw/compiler/passes/passes.h"
#include "sw/compiler/source/translate.h"
#include "testbench/support/catch.h"

namespace limp::compiler {

inline Request request_for(const std::string& source) { return {{"test.daisy"}, {source}}; }

// The interpreter is made to want F, so that stays, and nothing is known of its argument.
inline std::string core_of(const std::string& source,
                           std::initializer_list<void (*)(Module&)> passes = {}) {
  const Request request = request_for(source + "\nF");
  Plan plan(request);
  plan.definitions[plan.commands - 1].reason = "a test";
  Module module = translate(plan);
  module.interprets = false;
  for (const auto pass : passes) pass(module);
  return print(module);
}

}  // namespace limp::compiler
