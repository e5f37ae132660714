#include "sw/compiler/compiler.h"

namespace limp::compiler {

Compilation compile(const Request& request, const Image& firmware) {
  return {firmware, 0, request.texts, {}};
}

}  // namespace limp::compiler
