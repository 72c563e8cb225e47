#include "scaffold/line_scanner.hpp"

#include <algorithm>
#include <charconv>

namespace putlog {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_in_name(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' || c == '.';
}

}  // namespace

bool LineScanner::next_line() {
  while (next_line_ < text_.size()) {
    offset_ = next_line_;
    line_end_ = std::min(text_.find('\n', offset_), text_.size());
    next_line_ = line_end_ + 1;
    ++line_;
    advance(0);
    if (!at_line_end()) return true;
  }
  offset_ = line_end_;
  return false;
}

void LineScanner::advance(std::size_t count) {
  for (offset_ += count; peek() == ' ' || peek() == '\t' || peek() == ',';) ++offset_;
}

void LineScanner::expect_line_end(std::string_view expected) const {
  if (!at_line_end()) throw error(fmt::format("expected {}", expected));
}

std::optional<std::string_view> LineScanner::rest_after(char mark) {
  if (peek() != mark) return std::nullopt;
  const std::string_view after = rest().substr(1);
  offset_ = line_end_;
  return after;
}

std::string_view LineScanner::until(std::string_view stops) {
  const std::size_t length = stops.size() == 1 ? rest().find(stops.front()) : rest().find_first_of(stops);
  const std::string_view found = rest().substr(0, length);
  advance(found.size());
  return found;
}

bool LineScanner::accept_symbol(std::string_view symbol) {
  if (!rest().starts_with(symbol)) return false;
  advance(symbol.size());
  return true;
}

bool LineScanner::accept_word(std::string_view word) { return !is_in_name(peek(word.size())) && accept_symbol(word); }

bool LineScanner::at_number() const { return is_digit(peek(peek() == '-' ? 1 : 0)); }

std::int64_t LineScanner::number(std::string_view what) {
  std::int64_t number = 0;
  const std::string_view digits = rest();
  const auto [end, problem] = std::from_chars(digits.begin(), digits.end(), number);
  const auto length = static_cast<std::size_t>(end - digits.begin());
  if (problem == std::errc::result_out_of_range) throw error("this number is too large");
  if (problem != std::errc{} || is_in_name(peek(length))) throw error(fmt::format("expected {}", what));
  advance(length);
  return number;
}

std::int64_t LineScanner::number_in(std::int64_t least, std::int64_t most, std::string_view what) {
  const std::size_t start = offset_;
  const std::int64_t found = number(what);
  if (found < least || found > most)
    throw error_at(start, fmt::format("expected {}, from {} to {}", what, least, most));
  return found;
}

bool LineScanner::at_name() const { return peek() == '"' || is_in_name(peek()); }

std::string_view LineScanner::name(std::string_view what) {
  if (peek() == '"') return quoted_name();
  std::size_t length = 0;
  while (is_in_name(peek(length))) ++length;
  if (length == 0) throw error(fmt::format("expected {}", what));
  const std::string_view found = rest().substr(0, length);
  advance(length);
  return found;
}

std::string_view LineScanner::quoted_name() {
  unquoted_.clear();
  const std::size_t start = offset_++;
  while (peek() != '"') {
    if (offset_ == line_end_) throw error_at(start, "these quotes are not closed");
    if (peek() != '\\') {
      unquoted_ += text_[offset_++];
      continue;
    }
    const std::string_view escape = rest().substr(0, 4);
    std::uint8_t byte = 0;
    if (escape.size() < 4 || escape[1] != 'x' ||
        std::from_chars(escape.begin() + 2, escape.end(), byte, 16).ptr != escape.end()) {
      throw error("expected \\x and two hexadecimal digits");
    }
    unquoted_ += static_cast<char>(byte);
    offset_ += escape.size();
  }
  advance(1);
  return unquoted_;
}

std::optional<Comparison> LineScanner::accept_comparison() {
  if (accept_symbol(">=")) return Comparison::at_least;
  if (accept_symbol("<=")) return Comparison::at_most;
  if (accept_symbol("!=")) return Comparison::not_equal;
  if (accept_symbol("==") || accept_symbol("=")) return Comparison::equal;
  return std::nullopt;
}

}  // namespace putlog
