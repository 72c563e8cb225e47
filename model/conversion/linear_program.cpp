#include "model/conversion/linear_program.hpp"

#include <algorithm>
#include <ranges>

#include "model/conversion/doubles.hpp"

namespace putlog::conversion {

ColumnId LinearProgram::column(std::string_view name, std::size_t offset) {
  if (const auto known = column_names.find(name); known != column_names.end()) return known->second;
  return column_names[std::string(name)] = columns.add({std::string(name), offset});
}

Limit LinearProgram::meant_by(const Limit& written, Place place) const {
  return written && has_doubles ? conversion::meant_by(*written, place) : written;
}

bool LinearProgram::has_objective() const {
  return objective_constant != 0 ||
         std::ranges::any_of(objective.terms, [](const auto& term) { return term.first != 0; });
}

std::string LinearProgram::describe(const Row& row) const {
  constexpr std::size_t most_terms = 8;
  std::string text = row.name.empty() ? "" : row.name + ": ";
  if (row.indicator) text += fmt::format("{} = {:d} -> ", columns[row.indicator->first].name, row.indicator->second);
  const bool is_range = row.lower && row.upper && row.lower != row.upper;
  if (is_range) text += exact_text(*row.lower) + " <= ";
  for (bool is_first = true; const auto& [coefficient, id] : row.terms | std::views::take(most_terms)) {
    const char* const sign = coefficient < 0 ? (is_first ? "-" : " - ") : is_first ? "" : " + ";
    text +=
        fmt::format("{}{}{}", sign, abs(coefficient) == 1 ? "" : exact_text(abs(coefficient)) + " ", columns[id].name);
    is_first = false;
  }
  text += row.terms.empty() ? "0" : row.terms.size() > most_terms ? " + ..." : "";
  if (row.upper) return fmt::format("{} {} {}", text, row.lower == row.upper ? "=" : "<=", exact_text(*row.upper));
  return row.lower ? fmt::format("{} >= {}", text, exact_text(*row.lower)) : text;
}

Limit Side::as_lower(Place place) const {
  if (!number && !is_negative) throw place.error("nothing is at least infinity");
  return number;
}

Limit Side::as_upper(Place place) const {
  if (!number && is_negative) throw place.error("nothing is at most minus infinity");
  return number;
}

std::optional<Side> parse_side(std::string_view text) {
  constexpr double infinite = 1e20;
  const bool is_negative = text.starts_with('-');
  if (const Limit number = parse_decimal(text)) return Side{abs(*number) < infinite ? number : Limit(), is_negative};
  const std::string word = lower_case(text.substr(is_negative || text.starts_with('+') ? 1 : 0));
  return word == "inf" || word == "infinity" ? std::optional(Side{{}, is_negative}) : std::nullopt;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

}  // namespace putlog::conversion
