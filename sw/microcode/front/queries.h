// Questions that lowering and inlining ask about LLVM values.
#pragma once

#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Instructions.h>

#include <optional>
#include <vector>

namespace limp::microcode {

// Null unless the value is a call of that function.
const llvm::CallInst* as_call_of(const llvm::Value* value, llvm::StringRef name);

bool is_dsi_header(const llvm::DIScope* scope);

// An int can sit in a register under any tag. This one is sure to be under TagNumeral.
bool is_tagged_numeral(const llvm::Value* value);

// It is 0 or 1, like a bool that clang keeps in a byte.
bool is_boolean(const llvm::Value* value);

// Whether `definition` can be computed afresh at `use` without keeping its operands alive across
// a call or a loop, which would cost registers and could hold on to a stream.
bool can_recompute(const llvm::Instruction& definition, const llvm::Instruction& use);

// A value that depends on nothing but one citation's tag.
struct TagFunction {
  const llvm::CallInst* tag_call;
  std::vector<llvm::ConstantInt*> by_tag;
};

// Nothing, unless the value is such a function and the tag can be read again at `use`.
std::optional<TagFunction> as_tag_function(const llvm::Value* value, const llvm::Instruction& use);

}  // namespace limp::microcode
