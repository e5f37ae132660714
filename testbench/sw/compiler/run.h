// Compiles a program whole, and runs it on the RTL.
#pragma once

#include <algorithm>
#include <string>

#include "sw/engine/string_device.h"
#include "sw/microcode/firmware_image.h"
#include "systemc/rtl_engine.h"
#include "testbench/sw/compiler/core_text.h"

namespace limp::compiler {

struct Run {
  std::string output;
  RunStats stats;
  Compilation compilation;

  [[nodiscard]] auto words_with(pkg::Op op) const {
    const auto& words = compilation.image.words;
    return std::count_if(words.end() - static_cast<int>(compilation.compiled_words), words.end(),
                         [op](const pkg::Microword& word) { return word.op == op; });
  }
};

inline Run run(const std::string& source, std::uint32_t heap = RunConfig{}.heap,
               std::uint32_t processes = RunConfig{}.processes, int nodes = 1) {
  Request request = request_for(source);
  RunConfig config;
  Bindings bindings;
  request.heap = config.heap = heap;
  config.processes = processes;
  config.nodes = nodes;
  config.assertions = true;
  config.max_cycles = 10'000'000;
  request.is_for_many_nodes = nodes > 1;
  Compilation compilation = compile(request, firmware_image());
  REQUIRE(compilation.interpreted.empty());
  compilation.prepare(config, bindings);
  DaisyDevice device(compilation.texts, bindings);
  const RunResult result = run_rtl(config, compilation.image, device);
  REQUIRE(result.ending == Ending::kHalted);
  return {device.output(), result.stats, std::move(compilation)};
}

}  // namespace limp::compiler
