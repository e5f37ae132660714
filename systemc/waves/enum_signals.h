// The RTL's enums, so that a viewer can show their members' names. enum_signals.py finds them.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace limp {

struct EnumType {
  std::string name;
  int width = 0;
  std::vector<std::string> members;  // by value
  std::set<std::string> signals;     // a signal or field of this width and such a name has the type
};

const std::vector<EnumType>& enum_types();

}  // namespace limp
