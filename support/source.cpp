#include "support/source.hpp"

#include <algorithm>

namespace putlog {
namespace {

/// The length of the character that the text starts with, or zero if that is not well formed.
std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t at = 1; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(at) & 0x3F);
  }
  const bool is_overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return is_overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

std::string made_printable(std::string_view text, bool keeps_lines) {
  std::string safe(text);
  for (std::size_t at = 0; at < safe.size();) {
    const std::size_t length = utf8_length(text.substr(at));
    const auto byte = static_cast<unsigned char>(text[at]);
    const bool is_control =
        byte < ' ' || byte == 0x7F || (byte == 0xC2 && length == 2 && static_cast<unsigned char>(text[at + 1]) < 0xA0);
    if (length == 0 || (is_control && !(keeps_lines && byte == '\n'))) {
      safe[at++] = byte == '\t' ? ' ' : '?';
    } else {
      at += length;
    }
  }
  return safe;
}

}  // namespace

InputError Source::error_at(std::size_t offset, std::string_view cause) const {
  offset = std::min(offset, text.size());
  const std::string_view whole = text;
  const std::size_t line_start = whole.substr(0, offset).rfind('\n') + 1;
  const std::size_t line_end = std::min(whole.find('\n', offset), whole.size());

  // Generated files have lines of megabytes, so only the surroundings are shown.
  constexpr std::size_t context = 60;
  const std::size_t start = offset - std::min(offset - line_start, context);
  const std::size_t end = std::min(line_end, offset + context);
  return InputError("{}:{}:{}: {}\n  {}\n  {:>{}}", name, first_line - 1 + LineCounter(whole).line_at(offset),
                    offset - line_start + 1, cause, printable(whole.substr(start, end - start)), '^',
                    offset - start + 1);
}

std::size_t LineCounter::line_at(std::size_t offset) {
  if (offset < offset_) *this = LineCounter(text_);
  line_ += static_cast<std::size_t>(std::ranges::count(text_.substr(offset_, offset - offset_), '\n'));
  offset_ = offset;
  return line_;
}

std::string printable(std::string_view text) { return made_printable(text, false); }
std::string printable_lines(std::string_view text) { return made_printable(text, true); }

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

void make_utf8(std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return;
  std::string mended;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = utf8_length(rest);
    const auto byte = static_cast<unsigned char>(rest.front());
    mended += rest.substr(0, length);
    if (length == 0) mended += {static_cast<char>(0xC0 | byte >> 6), static_cast<char>(byte & 0xBF)};
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  text = std::move(mended);
}

}  // namespace putlog
