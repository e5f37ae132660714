#include "sw/guest/flite/matcher.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "sw/guest/flite/patterns.h"

namespace limp::guest::flite {
namespace {

// No Daisy text that is made here holds these, as a site shows no control character.
constexpr char kMark = '\1';
constexpr char kMarkEnd = '\2';
// A fallback this short is copied to each of its uses. One that has a single use stands there,
// unless it is so long that a chain of them would nest too deep.
constexpr std::size_t kLongestCopied = 100;
constexpr std::size_t kLongestMoved = 4000;
// One %case has at most so many ways, and no longer a run of keys that are not there.
constexpr std::int64_t kMostWays = 16;
constexpr std::int64_t kWidestGap = 4;

std::string spelling_of_mark(std::size_t fallback) {
  return kMark + std::to_string(fallback) + kMarkEnd;
}

std::string replaced(const std::string& text, const std::string& mark, const std::string& by) {
  std::string result;
  std::size_t from = 0;
  for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, from)) {
    result.append(text, from, at - from).append(by);
    from = at + mark.size();
  }
  return result.append(text, from);
}

std::string search(const std::string& key, const std::vector<std::pair<int, std::string>>& tables,
                   std::size_t first, std::size_t count) {
  if (count == 1) return tables[first].second;
  const std::size_t half = count / 2;
  return call("if",
              {call("lt?", {key, std::to_string(tables[first + half].first)}),
               search(key, tables, first, half), search(key, tables, first + half, count - half)});
}

}  // namespace

std::string selection(const std::string& subject, bool by_tag,
                      const std::map<int, std::string>& ways, const std::string& otherwise) {
  std::vector<std::pair<int, std::string>> tables;
  for (auto way = ways.begin(); way != ways.end();) {
    const int first = way->first;
    std::vector<std::string> operands = {subject, std::to_string(first)};
    for (std::int64_t next = first;
         way != ways.end() && way->first - next < kWidestGap && way->first < first + kMostWays;
         ++way, ++next) {
      for (; next < way->first; ++next) operands.push_back(otherwise);
      operands.push_back(way->second);
    }
    operands.push_back(otherwise);
    tables.emplace_back(first, call("%case", operands));
  }
  if (tables.size() == 1) return tables.front().second;
  if (!by_tag) return search(subject, tables, 0, tables.size());
  const std::string tag = "tail:" + subject;
  const std::string has_tag = call("if", {"list?:" + subject, "isNML?:" + tag});
  return call("if", {has_tag, search(tag, tables, 0, tables.size()), otherwise});
}

std::string Matcher::match(const std::vector<Place>& subjects,
                           const std::vector<const Clause*>& clauses, const std::string& failure) {
  std::vector<Row> rows;
  for (const Clause* clause : clauses) {
    Row& row = rows.emplace_back(Row{{}, &clause->body});
    for (const Expr& pattern : clause->patterns) row.patterns.push_back(&pattern);
  }
  const std::size_t fallback = fallbacks_.size();
  fallbacks_.push_back({failure, {}, failure});
  return without_mark(match_rows(subjects, std::move(rows), fallback), fallback);
}

// A block tests what its first row tests first, so nothing is evaluated that Haskell would leave.
std::vector<Matcher::Block> Matcher::blocks_of(std::vector<Row> rows) {
  std::vector<Block> blocks;
  for (Row& row : rows) {
    if (!blocks.empty()) {
      Block& last = blocks.back();
      if (!last.column) break;
      if (row.patterns[*last.column]->kind == last.rows.front().patterns[*last.column]->kind) {
        last.rows.push_back(std::move(row));
        continue;
      }
    }
    Block& block = blocks.emplace_back();
    const auto tested = std::find_if(row.patterns.begin(), row.patterns.end(),
                                     [](const Expr* pattern) { return is_refutable(*pattern); });
    if (tested != row.patterns.end()) block.column = tested - row.patterns.begin();
    block.rows.push_back(std::move(row));
  }
  return blocks;
}

std::string Matcher::match_rows(const std::vector<Place>& subjects, std::vector<Row> rows,
                                std::size_t fallback) {
  const std::vector<Block> blocks = blocks_of(std::move(rows));
  Locals::Mark start = locals_.mark();
  std::string code = match_block(subjects, blocks.back(), fallback);
  for (auto block = blocks.rbegin() + 1; block != blocks.rend(); ++block) {
    const std::size_t rest = fallbacks_.size();
    fallbacks_.push_back({std::move(code), locals_.free_since(start)});
    start.uses = locals_.mark().uses;
    code = without_mark(match_block(subjects, *block, rest), rest);
  }
  return code;
}

std::string Matcher::match_block(const std::vector<Place>& subjects, const Block& block,
                                 std::size_t fallback) {
  const Row& first = block.rows.front();
  if (!block.column) {
    Bindings bindings;
    for (std::size_t at = 0; at < subjects.size(); ++at) {
      bindings.emplace_back(first.patterns[at]->name, subjects[at]);
    }
    return body_(*first.body, bindings);
  }
  const std::size_t column = *block.column;
  const Nesting nesting(depth_, first.patterns[column]->at);
  const bool by_tag = first.patterns[column]->kind == Expr::Kind::kConstructor;
  std::map<std::pair<int, std::string>, std::vector<Row>> groups;
  for (const Row& row : block.rows) {
    const Expr& pattern = *row.patterns[column];
    groups[{by_tag ? constructors_[pattern.name].tag : pattern.number, pattern.name}].push_back(
        row);
  }
  std::map<int, std::string> ways;
  std::map<std::string, std::string> untagged;
  for (auto& [key, rows] : groups) {
    std::string& way = by_tag && key.first == 0 ? untagged[key.second] : ways[key.first];
    way = match_fields(subjects, column, std::move(rows), fallback);
  }

  const std::string& subject = locals_.use(subjects[column]);
  const std::string failure = mark_for(fallback);
  if (!by_tag && ways.size() == 1) {
    const auto& [number, way] = *ways.begin();
    return call("if", {call("eq?", {subject, std::to_string(number)}), way, failure});
  }
  if (ways.empty() && untagged.size() == 2) {
    if (untagged.count(kTrue) + untagged.count(kFalse) == 2) {
      return call("if", {subject, untagged[kTrue], untagged[kFalse]});
    }
    if (untagged.count(kCons) + untagged.count(kNil) == 2) {
      return call("if", {"list?:" + subject, untagged[kCons], untagged[kNil]});
    }
  }
  std::string otherwise = untagged_tests(subject, untagged, failure);
  if (ways.empty()) return otherwise;
  if (untagged.empty()) return selection(subject, by_tag, ways, failure);
  return call("if", {"list?:" + subject, selection(subject, by_tag, ways, failure), otherwise});
}

// The rows have one constructor or number in the column, which gives way to its fields.
std::string Matcher::match_fields(std::vector<Place> subjects, std::size_t column,
                                  std::vector<Row> rows, std::size_t fallback) {
  const auto at = static_cast<std::ptrdiff_t>(column);
  const Expr& shape = *rows.front().patterns[column];
  std::vector<Place> fields;
  fields.reserve(shape.parts.size());
  for (std::size_t index = 0; index < shape.parts.size(); ++index) {
    fields.push_back({constructors_.field_of(shape.name, index, subjects[column].text),
                      subjects[column].formal});
  }
  subjects.insert(subjects.erase(subjects.begin() + at), fields.begin(), fields.end());
  for (Row& row : rows) {
    std::vector<const Expr*> parts;
    for (const Expr& part : row.patterns[column]->parts) parts.push_back(&part);
    row.patterns.insert(row.patterns.erase(row.patterns.begin() + at), parts.begin(), parts.end());
  }
  return match_rows(subjects, std::move(rows), fallback);
}

std::string Matcher::untagged_tests(const std::string& subject,
                                    const std::map<std::string, std::string>& ways,
                                    const std::string& otherwise) const {
  if (ways.size() == 1 && ways.count(kNil) != 0) {
    return call("if", {"list?:" + subject, otherwise, ways.at(kNil)});
  }
  std::vector<std::string> operands;
  for (const auto& [name, way] : ways) {
    if (name == kCons || name == kFalse) {
      operands.push_back((name == kCons ? "list?:" : "nil?:") + subject);
    } else {
      operands.push_back(call("same?", {subject, constructors_.construct(name, {})}));
    }
    operands.push_back(way);
  }
  operands.push_back(otherwise);
  return call("if", operands);
}

std::string Matcher::mark_for(std::size_t fallback) {
  for (const std::size_t formal : fallbacks_[fallback].formals) locals_.note_use(formal);
  return spelling_of_mark(fallback);
}

std::string Matcher::without_mark(const std::string& code, std::size_t fallback) {
  const std::string mark = spelling_of_mark(fallback);
  const std::size_t first_use = code.find(mark);
  if (first_use == std::string::npos) return code;
  const bool has_one_use = code.find(mark, first_use + mark.size()) == std::string::npos;
  const bool stays =
      fallbacks_[fallback].code.size() <= (has_one_use ? kLongestMoved : kLongestCopied);
  std::string result = replaced(code, mark, stays ? fallbacks_[fallback].code : call_of(fallback));
  fallbacks_[fallback] = {};
  return result;
}

const std::string& Matcher::call_of(std::size_t fallback) {
  if (!fallbacks_[fallback].call.empty()) return fallbacks_[fallback].call;
  // A global function is finished at once, so what it falls back on must be one too.
  std::string code = fallbacks_[fallback].code;
  for (auto at = code.find(kMark); at != std::string::npos; at = code.find(kMark, at)) {
    const std::size_t outer = std::stoul(code.substr(at + 1, code.find(kMarkEnd, at) - at - 1));
    code = replaced(code, spelling_of_mark(outer), call_of(outer));
  }
  std::vector<std::string> formals;
  for (const std::size_t formal : fallbacks_[fallback].formals)
    formals.push_back(locals_.name(formal));
  return fallbacks_[fallback].call = call(define_(lambda(list(formals), code)), formals);
}

}  // namespace limp::guest::flite
