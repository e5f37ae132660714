// Small operations on text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace limp::experiment {

using Words = std::vector<std::string>;

// There is always one piece more than there are separators.
Words split(std::string_view text, char separator);
std::string join(const Words& words, std::string_view separator);

// Nothing unless all of the text is a finite number.
std::optional<double> number(std::string_view text);

// One line of valid UTF-8, with "..." in place of all but its first `most` characters.
std::string printable(std::string_view text, std::size_t most);

// Valid UTF-8, from which the bytes can be had again: one that is in no character, or is part of a
// U+FFFD, becomes U+FFFD and two hexadecimal digits.
std::string as_utf8(std::string_view bytes);

// Tells whether bytes have changed: 64-bit FNV-1a.
class Digest {
 public:
  Digest& add(std::string_view bytes);
  [[nodiscard]] std::string hex() const;

 private:
  std::uint64_t state_ = 0xcbf29ce484222325;
};

}  // namespace limp::experiment
