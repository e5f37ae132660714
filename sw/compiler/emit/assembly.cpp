#include "sw/compiler/emit/assembly.h"

#include <utility>

#include "sw/compiler/emit/emitter.h"

namespace limp::compiler {
namespace {

bool may_make_ferns(const Module& module) {
  bool found = module.interprets;
  for (const int index : CallGraph(module).order) {
    for_each_node(module.functions[index].body, [&](const Node& node) {
      const bool is_primitive = node.kind == Kind::kUnary ||
                                (node.kind == Kind::kImmediate && node.detail == daisy::kPrimitive);
      found |= node.kind == Kind::kFern ||
               (is_primitive && (node.number == daisy::kSet || node.number == daisy::kFrons));
    });
  }
  return found;
}

template <typename Visit>
void for_each_callee(microcode::Function& function, Visit visit) {
  const auto visit_if_any = [&](int& callee) {
    if (callee != microcode::kAbsent) visit(callee);
  };
  for (microcode::Block& block : function.blocks) {
    for (microcode::Instruction& instruction : block.instructions) {
      visit_if_any(instruction.call.function);
      visit_if_any(instruction.operation.function);
    }
    visit_if_any(block.exit.call.function);
  }
}

}  // namespace

Assembly::Assembly(const Module& module, const Image& firmware)
    : module_(module),
      firmware_(firmware),
      has_ferns_(may_make_ferns(module)),
      endings_(module),
      functions_(2 * module.functions.size()),
      indirect_call_(add(microcode::indirect_call({"", "", kNone}))),
      is_stale_(2 * module.functions.size()) {}

int Assembly::add(microcode::Function function) {
  functions_.push_back(std::move(function));
  return static_cast<int>(functions_.size()) - 1;
}

int Assembly::callee(int function, const std::vector<Types>& types, bool defers) {
  if (defers && endings_.may_defer(function))
    function += static_cast<int>(module_.functions.size());
  auto [known, has_grown] = types_.try_emplace(function, types);
  for (std::size_t at = 0; at < types.size(); ++at) {
    has_grown |= (types[at] & ~known->second[at]) != 0;
    known->second[at] |= types[at];
  }
  if (has_grown && !is_stale_[function]) {
    is_stale_[function] = true;
    stale_.push_back(function);
  }
  return function;
}

int Assembly::entry_of_closure(int function) {
  const auto [found, is_new] = closure_entries_.try_emplace(function);
  if (is_new) {
    found->second = add({});
    new_closures_.push_back(function);
  }
  return found->second;
}

int Assembly::firmware(const std::string& name, std::size_t arguments) {
  const auto [found, is_new] = imports_.try_emplace(name);
  if (!is_new) return found->second;
  microcode::Function function;
  function.address = firmware_.exports.at(name);
  function.blocks.emplace_back();
  for (; function.variables < static_cast<int>(arguments); ++function.variables) {
    function.blocks[0].parameters.push_back(function.variables);
  }
  return found->second = add(std::move(function));
}

microcode::Program Assembly::program() {
  std::vector<int> pending;
  for (std::size_t at = module_.entries.size(); at-- > 0;) {
    pending.push_back(entry_of_closure(module_.entries[at].function));
  }
  while (!stale_.empty() || !new_closures_.empty()) {
    if (!new_closures_.empty()) {
      const int function = new_closures_.back();
      new_closures_.pop_back();
      functions_[closure_entries_[function]] = Emitter(*this, false).closure_entry(function);
      continue;
    }
    const int function = stale_.front();
    stale_.pop_front();
    is_stale_[function] = false;
    const auto count = static_cast<int>(module_.functions.size());
    functions_[function] =
        Emitter(*this, function >= count).function(function % count, types_[function]);
  }
  for (std::size_t at = 0; at < module_.entries.size(); ++at) {
    functions_[pending[pending.size() - 1 - at]].exported = std::to_string(at);
  }

  // Earlier versions of a function have left suspensions' code behind.
  microcode::Program result;
  result.first_address = static_cast<int>(firmware_.words.size());
  std::vector<int> numbers(functions_.size(), kNone);
  while (!pending.empty()) {
    const int index = pending.back();
    pending.pop_back();
    if (numbers[index] != kNone) continue;
    numbers[index] = static_cast<int>(result.functions.size());
    for_each_callee(result.functions.emplace_back(std::move(functions_[index])),
                    [&](int callee) { pending.push_back(callee); });
  }
  for (microcode::Function& function : result.functions) {
    for_each_callee(function, [&](int& callee) { callee = numbers[callee]; });
  }
  return result;
}

}  // namespace limp::compiler
