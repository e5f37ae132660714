// Runs LLVM's passes on one function.
#pragma once

namespace llvm {
class Function;
}

namespace limp {

// `pipeline` is written as for `opt -passes`. Throws std::logic_error if LLVM cannot read it.
void run_passes(llvm::Function& function, const char* pipeline);

}  // namespace limp
