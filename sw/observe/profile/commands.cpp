#include "sw/observe/profile/commands.h"

#include "firmware/values.h"

namespace limp::profile {
namespace {

bool has_tag(const pkg::Citation& citation, int tag) {
  return static_cast<int>(citation.tag) == tag;
}

// A literal is left out, since commands share it.
bool is_source(const pkg::Citation& citation) {
  const int tag = static_cast<int>(citation.tag);
  return tag == daisy::kList || (tag >= daisy::kApplication && tag <= daisy::kBraces);
}

}  // namespace

std::string utf8(unsigned point) {
  if (point < 0x80) return {static_cast<char>(point)};
  const int followers = 1 + (point >= 0x800 ? 1 : 0) + (point >= 0x10000 ? 1 : 0);
  std::string bytes = {static_cast<char>(0xFF80 >> followers | point >> 6 * followers)};
  for (int left = followers - 1; left >= 0; --left) {
    bytes += static_cast<char>(0x80 | (point >> 6 * left & 0x3F));
  }
  return bytes;
}

std::optional<Command> CommandFinder::observe(const pkg::Message& message) {
  if (message.kind != pkg::kMsgSting) return {};
  const pkg::Citation& head = message.a;
  const pkg::Citation& tail = message.b;
  Cell& cell = cells_[id_of(message.place.address)];
  if (!has_tag(head, pkg::kTagUnset)) cell.head = head;
  if (!has_tag(tail, pkg::kTagUnset)) cell.tail = tail;
  for (const pkg::Citation& field : {head, tail}) {
    if (has_tag(field, daisy::kLiteral) && spellings_.count(field.payload) == 0) {
      spellings_[field.payload] = spell(field);
    }
  }

  if (!has_tag(tail, daisy::kCommands)) return {};
  const pkg::Citation command = cells_[tail.payload].head;
  std::string name = has_tag(command, daisy::kAssignment)
                         ? spell(cells_[command.payload].head)
                         : "(expression " + std::to_string(++expressions_) + ")";
  if (!is_source(command)) return Command{name, {}};
  return Command{name, take_graph(command.payload)};
}

const std::string* CommandFinder::spelling_of(CellId literal) const {
  const auto found = spellings_.find(literal);
  return found != spellings_.end() ? &found->second : nullptr;
}

// A name is one character, or the cell [spelling ! binding].
std::string CommandFinder::spell(const pkg::Citation& name) {
  if (has_tag(name, daisy::kCharacter)) return utf8(name.payload);
  std::string text;
  pkg::Citation rest = cells_[name.payload].head;
  for (; has_tag(rest, daisy::kList); rest = cells_[rest.payload].tail) {
    text += utf8(cells_[rest.payload].head.payload);
  }
  return text;
}

// Forgetting each cell as it is taken also ends the walk round a ring.
std::vector<CellId> CommandFinder::take_graph(CellId root) {
  std::vector<CellId> graph = {root};
  for (std::size_t next = 0; next < graph.size(); ++next) {
    const auto cell = cells_.extract(graph[next]);
    if (!cell) continue;
    for (const pkg::Citation& field : {cell.mapped().head, cell.mapped().tail}) {
      if (is_source(field)) graph.push_back(field.payload);
    }
  }
  return graph;
}

}  // namespace limp::profile
