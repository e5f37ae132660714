#include "sw/llvm/passes.h"

#include <llvm/Passes/PassBuilder.h>

#include <stdexcept>
#include <utility>

namespace limp {

void run_passes(llvm::Function& function, const char* pipeline) {
  // Callers edit the function between runs, so no analysis is kept.
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder;
  builder.registerModuleAnalyses(modules);
  builder.registerFunctionAnalyses(functions);
  builder.crossRegisterProxies(loops, functions, components, modules);

  llvm::FunctionPassManager passes;
  if (llvm::Error error = builder.parsePassPipeline(passes, pipeline)) {
    throw std::logic_error(llvm::toString(std::move(error)));
  }
  passes.run(function, functions);
}

}  // namespace limp
