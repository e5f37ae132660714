// Tells a citation from a pointer to text in the firmware's IR.
#pragma once

#include <llvm/IR/Type.h>

#include "firmware/dsi.h"

namespace limp {

inline bool is_citation(const llvm::Type* type) {
  return type->isPointerTy() && type->getPointerAddressSpace() == dsi::kCitationSpace;
}

}  // namespace limp
