#include "support/source.hpp"

#include <algorithm>

namespace putlog {

InputError Source::error_at(std::size_t offset, std::string_view cause) const {
  offset = std::min(offset, text.size());
  const std::string_view whole = text;
  const std::size_t line_start = whole.substr(0, offset).rfind('\n') + 1;
  const std::size_t line_end = std::min(whole.find('\n', offset), whole.size());

  // Generated files have lines of megabytes, so only the surroundings are shown.
  constexpr std::size_t context = 60;
  const std::size_t start = offset - std::min(offset - line_start, context);
  const std::size_t end = std::min(line_end, offset + context);
  return InputError("{}:{}:{}: {}\n  {}\n  {:>{}}", name, LineCounter(whole).line_at(offset), offset - line_start + 1,
                    cause, printable(whole.substr(start, end - start)), '^', offset - start + 1);
}

std::size_t LineCounter::line_at(std::size_t offset) {
  if (offset < offset_) *this = LineCounter(text_);
  line_ += static_cast<std::size_t>(std::ranges::count(text_.substr(offset_, offset - offset_), '\n'));
  offset_ = offset;
  return line_;
}

std::string printable(std::string_view text) {
  std::string safe(text);
  for (char& c : safe) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') c = c == '\t' ? ' ' : '?';
  }
  return safe;
}

}  // namespace putlog
