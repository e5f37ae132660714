// Runs a program as `limp run --compile` does, within the test's process.
#pragma once

#include "sw/compiler/compiler.h"
#include "sw/engine/engine.h"

namespace limp::test {

struct CompiledRun {
  RunResult result;
  compiler::Compilation compilation;
};

// The device is one for the interpreter: the program is what its root's port offers, and must have
// no syntax error. The reader's warnings are the command's job, and may not appear.
CompiledRun run_compiled(RunConfig config, Device& device,
                         int control_store = compiler::kLargestControlStore);

int firmware_words();

}  // namespace limp::test
