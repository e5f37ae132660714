#include "sw/microcode/front/function_names.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/DebugInfo.h>

#include <algorithm>
#include <string>

namespace limp::microcode {
namespace {

constexpr unsigned kNameOperand = 2;  // of a DISubprogram

// Null unless the argument is of an enumeration that has a name for it.
const llvm::DIEnumerator* enumerator_of(const llvm::DITemplateValueParameter& argument) {
  const auto* type = llvm::dyn_cast_or_null<llvm::DICompositeType>(argument.getType());
  const auto* value = llvm::mdconst::dyn_extract_or_null<llvm::ConstantInt>(argument.getValue());
  if (type == nullptr || value == nullptr) return nullptr;
  for (const llvm::DINode* element : type->getElements()) {
    const auto* enumerator = llvm::dyn_cast<llvm::DIEnumerator>(element);
    if (enumerator != nullptr &&
        enumerator->getValue().sextOrTrunc(value->getBitWidth()) == value->getValue()) {
      return enumerator;
    }
  }
  return nullptr;
}

// Replaces the first (scope::Type)number that stands for the enumerator.
void spell_out(std::string& name, const llvm::DIType& type, const llvm::DIEnumerator& enumerator) {
  const std::string ending = type.getName().str() + ")" +
                             llvm::toString(enumerator.getValue(), 10, !enumerator.isUnsigned());
  const std::size_t at = std::min(name.find(ending + ","), name.find(ending + ">"));
  if (at == std::string::npos) return;
  const bool is_scoped = (type.getFlags() & llvm::DINode::FlagEnumClass) != 0;
  const std::string qualifier = is_scoped ? type.getName().str() + "::" : "";
  name.replace(at, ending.size(), qualifier + enumerator.getName().str());
  // The scope may hold an "(anonymous namespace)" of its own.
  std::size_t opening = at;
  for (int depth = 1; depth > 0 && opening > 0;) {
    --opening;
    if (name[opening] == ')') ++depth;
    if (name[opening] == '(') --depth;
  }
  name.erase(opening, 1);
}

}  // namespace

void name_functions(llvm::Module& module) {
  for (const llvm::Function& function : module) {
    llvm::DISubprogram* scope = function.getSubprogram();
    if (scope == nullptr) continue;
    std::string name = scope->getName().str();
    for (const llvm::DITemplateParameter* parameter : scope->getTemplateParams()) {
      const auto* argument = llvm::dyn_cast<llvm::DITemplateValueParameter>(parameter);
      const auto* enumerator = argument != nullptr ? enumerator_of(*argument) : nullptr;
      if (enumerator != nullptr) spell_out(name, *argument->getType(), *enumerator);
    }
    scope->replaceOperandWith(kNameOperand, llvm::MDString::get(module.getContext(), name));
  }
  llvm::stripNonLineTableDebugInfo(module);
}

}  // namespace limp::microcode
