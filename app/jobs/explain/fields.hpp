#pragma once

#include <ranges>
#include <string_view>
#include <vector>

namespace putlog {

/// What stands between the separators: views into the text, or copies if `Field` is a string.
template <typename Field = std::string_view>
std::vector<Field> fields_of(std::string_view text, std::string_view separator) {
  std::vector<Field> fields;
  for (const auto field : text | std::views::split(separator)) fields.emplace_back(field.begin(), field.end());
  return fields;
}

}  // namespace putlog
