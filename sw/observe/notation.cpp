#include "sw/observe/notation.h"

#include <fmt/core.h>

#include <cctype>

#include "firmware/values.h"

namespace limp::observe {
namespace {

const char* side_of(const pkg::Context& place) {
  return place.side == pkg::kSideHead ? "head" : "tail";
}

bool is_set(const pkg::Citation& cited) { return cited.tag != pkg::kTagUnset; }

// The reader also makes characters of the end of a file and of bad bytes.
bool is_unicode(unsigned point) { return point < 0xD800 || (point > 0xDFFF && point <= 0x10FFFF); }

std::string process(const pkg::Process& who) { return fmt::format("p{}.{}", who.node, who.index); }

std::string field_id(const pkg::Citation& numeral) {
  return process(pkg::Process::unpack(&numeral.payload));
}

std::string cell_in(const pkg::Citation& cited) {
  return location(pkg::Address::unpack(&cited.payload));
}

std::string demand(const pkg::Message& message) {
  if (message.demand == pkg::kNeeded) return "demand=needed";
  return fmt::format("demand={}{}", message.demand % pkg::kUrgent,
                     message.demand >= pkg::kUrgent ? ",urgent" : "");
}

// A long string would be repeated in every message that cites it.
std::string abridged(std::string_view text) {
  std::size_t length = 40;
  if (text.size() <= length) return quote(text);
  while ((text[length] & 0xC0) == 0x80) --length;
  return quote(text.substr(0, length)) + "...";
}

std::string lower_case(std::string word) {
  for (char& letter : word) letter = static_cast<char>(std::tolower(letter));
  return word;
}

}  // namespace

std::string location(const pkg::Address& cell) {
  return fmt::format("{}.{}", cell.node, cell.offset);
}

std::string context(const pkg::Context& place) {
  return location(place.address) + "." + side_of(place);
}

Notation::Notation(const Image& image, const profile::Attribution& attribution)
    : attribution_(attribution),
      kinds_(enum_names(pkg::kKindNames)),
      tags_(tag_names()),
      primitives_(primitive_names()),
      functions_(function_names(image)) {}

std::string Notation::kind(const pkg::Message& message) const {
  return name_in(kinds_, message.kind);
}

std::string Notation::transaction(const pkg::Message& message, bool is_from_lse) const {
  const std::string verb = lower_case(kind(message));
  const std::string place = context(message.place);
  const std::string who = process(message.who);
  switch (message.kind) {
    case pkg::kMsgRsvp:
    case pkg::kMsgAwait:
      return fmt::format("[{} {}] by={} {}", side_of(message.place),
                         location(message.place.address), who, demand(message));
    case pkg::kMsgPeek:
      return fmt::format("[peek {}] by={}", place, who);
    case pkg::kMsgRelay:
      return fmt::format("[relay {}] for={}", place, who);
    case pkg::kMsgHeadOf:
      return answer(message);
    case pkg::kMsgSting:
      return fmt::format("[sting exists {}]", stored(message));
    case pkg::kMsgStore:
      return fmt::format("[sting never {}]", stored(message));
    case pkg::kMsgSuspend:
      return fmt::format("[suspend {} {}] spare={}", suspension(message), place, who);
    case pkg::kMsgCreate:
    case pkg::kMsgMove:
      return fmt::format("[{} {}] in={} context={} {}", verb, suspension(message), who, place,
                         demand(message));
    case pkg::kMsgAttach:
      return fmt::format("[attach {}] in={}", suspension(message), who);
    case pkg::kMsgCoax:
    case pkg::kMsgInstall:
    case pkg::kMsgOffer:
      return fmt::format("[{} {} {}] {}", verb, who, place, demand(message));
    case pkg::kMsgNudge:
    case pkg::kMsgSpark:
      return fmt::format("[{} {}{}] {}", verb, is_from_lse ? who + " " : "", place,
                         demand(message));
    case pkg::kMsgTicket:
      if (!is_from_lse) return "[ticket]";
      return fmt::format("[ticket {}]", message.a.tag == pkg::kTagNil ? "[]" : field_id(message.a));
    case pkg::kMsgQueued:
      return fmt::format("[queued {} {}] behind={}", who, place, field_id(message.a));
    case pkg::kMsgRelease:
      return fmt::format("[release {}]", who);
    case pkg::kMsgMark:
      return fmt::format("[mark {}]", citation(message.a));
    case pkg::kMsgMarkProcess:
      return fmt::format("[mark {}]", who);
    case pkg::kMsgOverwritten:
      return fmt::format("[overwritten {} {}]", place, citation(message.a));
    case pkg::kMsgReplace:
      return replacement(message);
    case pkg::kMsgNew:
      if (!is_from_lse) return "[new]";
      return fmt::format("[new {}]", message.a.tag == pkg::kTagNil ? "[]" : cell_in(message.a));
    case pkg::kMsgNotYet:
      return fmt::format("[notyet {}] for={}", place, who);
    default:  // A kind that has no form of its own shows every field.
      return fmt::format("[{} {} {} {}] who={} {}", verb, place, citation(message.a),
                         citation(message.b), who, demand(message));
  }
}

std::string Notation::citation(const pkg::Citation& cited) const {
  const int tag = static_cast<int>(cited.tag);
  const int number = static_cast<int>(cited.payload);
  if (tag == daisy::kNumeral) return std::to_string(number);
  if (tag == daisy::kNil) return "[]";
  if (!is_set(cited)) return "_";
  if (tag == daisy::kCharacter && is_unicode(cited.payload)) {
    return quote(profile::utf8(cited.payload));
  }
  if (tag == daisy::kPrimitive) return tags_[tag] + ":" + name_in(primitives_, cited.payload);
  if (tag < pkg::kTagFirstDeferred) return fmt::format("{}:{}", tags_[tag], number);
  const std::string* const spelling =
      tag == daisy::kLiteral ? attribution_.spelling_of(cited.payload) : nullptr;
  return (spelling != nullptr ? abridged(*spelling) : tags_[tag]) + "@" + cell_in(cited);
}

// The report's Location and Content. One sting may fill both fields of a cell.
std::string Notation::stored(const pkg::Message& message) const {
  const std::string cell = location(message.place.address);
  if (!is_set(message.b)) return cell + ".head " + citation(message.a);
  if (!is_set(message.a)) return cell + ".tail " + citation(message.b);
  return fmt::format("{} [{} ! {}]", cell, citation(message.a), citation(message.b));
}

// The cell's other field comes too, if it exists.
std::string Notation::answer(const pkg::Message& message) const {
  const bool is_head = message.place.side == pkg::kSideHead;
  std::string text =
      fmt::format("[{}of {} {}] for={}", side_of(message.place), location(message.place.address),
                  citation(is_head ? message.a : message.b), process(message.who));
  if (const pkg::Citation& other = is_head ? message.b : message.a; is_set(other)) {
    text += (is_head ? " tail=" : " head=") + citation(other);
  }
  return text;
}

std::string Notation::replacement(const pkg::Message& message) const {
  const bool is_head = message.place.side == pkg::kSideHead;
  return fmt::format("[replace {} {} {}] by={}", context(message.place),
                     citation(is_head ? message.b : message.a),
                     citation(is_head ? message.a : message.b), process(message.who));
}

// A function of the firmware or a compiled program, applied to its two arguments.
std::string Notation::suspension(const pkg::Message& message) const {
  return fmt::format("{}:[{} {}]", name_in(functions_, message.entry), citation(message.a),
                     citation(message.b));
}

}  // namespace limp::observe
