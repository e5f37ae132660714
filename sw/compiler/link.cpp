#include "sw/compiler/link.h"

#include <utility>

#include "sw/compiler/emit/assembly.h"
#include "sw/compiler/passes/passes.h"
#include "sw/microcode/back/constants.h"
#include "sw/microcode/back/layout.h"
#include "sw/microcode/back/simplify.h"
#include "sw/microcode/back/spill.h"

namespace limp::compiler {
namespace {

Image microwords_of(const Module& module, const Image& firmware) {
  microcode::Program program = Assembly(module, firmware).program();
  for (microcode::Function& function : program.functions) {
    if (function.address != microcode::kAbsent) continue;
    microcode::simplify(function);
    microcode::legalize_constants(function);
    microcode::spill(function, daisy::kInternal);
  }
  Image image = lay_out(make_steps(program, allocate_registers(program)));
  SourcePosition latest = module.places.front();
  for (SourcePosition& origin : image.origins) {
    if (origin.line != kNone) latest = module.places[origin.line];
    origin = latest;
  }
  return image;
}

std::string constants_text(const Module& module, const std::vector<int>& order) {
  std::string text = std::to_string(order.size()) + "\n[";
  for (const int which : order) {
    const Static& it = module.statics[which];
    text += (it.is_assigned() ? "[]" : it.source) + " ";
  }
  return text + "]\n";
}

std::string commands_text(const Module& module, const Plan& plan, const Image& words) {
  std::string spare = "%";
  while (plan.mentions(spare)) spare += "%";
  // The reader must see it, to keep speculation away from cells.
  std::string text = plan.mentions("%cell") ? spare + " = ^%cell\n" : "";
  std::size_t next = 0;
  for (int index = 0; index < plan.commands; ++index) {
    const Command& command = plan.definitions[index].command;
    if (!plan.definitions[index].reason.empty()) text.append(command.text).append("\n");
    if (next == module.entries.size() || module.entries[next].command != index) continue;
    const Entry::Role role = module.entries[next].role;
    const std::string function = "#" + std::to_string(words.exports.at(std::to_string(next))) +
                                 "#" + std::to_string(module.entries[next].function);
    ++next;
    if (role == Entry::kFills) {
      text.append(spare).append(" = ").append(function).append(":[" + command.name + "]\n");
    } else {
      if (!command.name.empty()) text += command.name + " = ";
      text += function + (role == Entry::kRuns ? ":[]\n" : "\n");
    }
  }
  return text;
}

}  // namespace

Compilation link(Module module, const Plan& plan, const Image& firmware) {
  std::vector<int> last_reaches;
  last_reaches.reserve(module.statics.size());
  for (const Static& it : module.statics) {
    last_reaches.push_back(it.is_assigned() ? plan.find(it.source)->last_reach : kNone);
  }
  const std::vector<int> order = place_statics(module, last_reaches);
  const Image words = microwords_of(module, firmware);

  Compilation result = {firmware, words.words.size(), {}, {}};
  Image& image = result.image;
  image.words.insert(image.words.end(), words.words.begin(), words.words.end());
  image.origins.insert(image.origins.end(), words.origins.begin(), words.origins.end());
  result.texts = {constants_text(module, order) + commands_text(module, plan, words)};
  result.reserved_cells = order.size() + 1;
  result.is_linked = true;
  return result;
}

}  // namespace limp::compiler
