// What a primitive gives on operands whose form is known. Each is one step, never a loop.
#pragma once

#include <cstddef>
#include <optional>

#include "sw/compiler/core/core.h"

namespace limp::compiler {

// Whether the term is a value already, and no erron.
bool is_sound_value(const Module& module, const Term& term);

// These give null if they cannot tell. An erron is left for the machine to make.
Term fold_unary(const Module& module, const Node& node, const Term& operand);
Term fold_binary(int which, const Term& left, const Term& right);

// Which part of a kIf or a kSelect is evaluated.
std::optional<std::size_t> fold_choice(const Module& module, const Node& node, const Term& subject);

}  // namespace limp::compiler
