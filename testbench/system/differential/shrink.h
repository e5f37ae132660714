// Makes a program that shows a fault small enough to read.
#pragma once

#include <functional>
#include <string>

namespace limp::test {

// Drops and simplifies commands and list elements for as long as `still_fails` holds of the result,
// which it must deny of text that is no program.
std::string shrink(std::string program, const std::function<bool(const std::string&)>& still_fails);

}  // namespace limp::test
