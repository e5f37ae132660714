// A line of source, with a caret under one of its characters.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace limp {

// Two lines of valid UTF-8 that fit 80 columns and hold no control character; or nothing, if the
// text has no such line. Lines and characters count from 1, as the firmware's reader counts them.
std::string excerpt(std::string_view text, std::size_t line, std::size_t column);

}  // namespace limp
