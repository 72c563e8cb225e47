#include "checker/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace putlog {

bool Fields::is_next(std::string_view key) const {
  return std::string_view(source_.text).substr(next_line_).starts_with(fmt::format("{} ", key));
}

std::string_view Fields::text(std::string_view key) {
  line_ = next_line_;
  if (!is_next(key)) throw error(fmt::format("expected `{}`", key));
  const std::string_view line = std::string_view(source_.text).substr(line_, source_.text.find('\n', line_) - line_);
  next_line_ = std::min(line_ + line.size() + 1, source_.text.size());
  return line.substr(key.size() + 1);
}

std::optional<Value> Fields::number_or_none(std::string_view key) {
  const std::string_view word = text(key);
  return word == "none" ? std::nullopt : std::optional(number_in(word));
}

std::uint64_t Fields::count(std::string_view key) {
  const std::optional<Value> number = number_or_none(key);
  if (!number || *number < 0) throw error("expected a whole number");
  return static_cast<std::uint64_t>(*number);
}

void Fields::expect_end() {
  line_ = next_line_;
  if (line_ < source_.text.size()) throw error("expected the end of the file");
}

Value Fields::number_in(std::string_view word) const {
  Value number = 0;
  const auto [end, problem] = std::from_chars(word.begin(), word.end(), number);
  if (problem != std::errc{} || end != word.end() || magnitude(number) > limits::magnitude + 1)
    throw error("expected an integer within the limit of 2^62");
  return number;
}

std::size_t Fields::place_among(std::span<const std::string_view> names, std::string_view word) const {
  const auto found = std::ranges::find(names, word);
  if (found == names.end()) throw error(fmt::format("expected one of {}", fmt::join(names, ", ")));
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace putlog
