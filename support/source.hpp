#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/error.hpp"

namespace putlog {

/// A decoded text file, and the messages that point into it.
struct Source {
  std::string name;
  std::string text;
  std::size_t first_line = 1;  // If the text is a later piece of the file.

  /// "NAME:LINE:COLUMN: CAUSE", then the line with a caret under the byte at `offset`.
  InputError error_at(std::size_t offset, std::string_view cause) const;
};

/// Finds the lines of offsets, in linear time overall while the offsets increase.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}
  std::size_t line_at(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  std::size_t line_ = 1;
};

/// Users' text made safe for a terminal: control characters, and bytes that are not UTF-8, become `?`.
std::string printable(std::string_view text);
/// The same, but for line ends.
std::string printable_lines(std::string_view text);

std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Reads each byte that is not part of a UTF-8 character as Latin-1.
void make_utf8(std::string& text);

}  // namespace putlog
