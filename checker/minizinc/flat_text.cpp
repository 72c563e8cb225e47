#include "checker/minizinc/flat_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "model/model.hpp"

namespace putlog {
namespace {

bool is_in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

/// Introduced variables are numbered as they first occur, which is where they are declared.
std::string with_numbered_names(std::string_view flatzinc) {
  std::string text;
  tsl::robin_map<std::string_view, std::size_t> numbers;
  while (!flatzinc.empty()) {
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(flatzinc, is_in_name) - flatzinc.begin());
    const std::string_view word = flatzinc.substr(0, std::max<std::size_t>(length, 1));
    flatzinc.remove_prefix(word.size());
    if (length > 0 && is_introduced(word)) {
      text += fmt::format("X_INTRODUCED_{}_", numbers.try_emplace(word, numbers.size()).first->second);
    } else {
      text += word;
    }
  }
  return text;
}

/// Sorts each list of plain names in the line.
std::string with_sorted_lists(std::string line) {
  for (std::size_t start = 0; (start = line.find('[', start) + 1) > 0;) {
    const std::string list = line.substr(start, line.find(']', start) - start);
    if (!std::ranges::all_of(list, [](char c) { return is_in_name(c) || c == ','; })) continue;
    std::vector<std::string_view> names;
    for (const auto name : std::string_view(list) | std::views::split(','))
      names.emplace_back(name.begin(), name.end());
    std::ranges::sort(names);
    line.replace(start, list.size(), fmt::format("{}", fmt::join(names, ",")));
  }
  return line;
}

/// The other lines in their order, and then the constraints, sorted.
std::vector<std::string> normal_form(std::string_view flatzinc) {
  const std::string text = with_numbered_names(flatzinc);
  std::vector<std::string> lines;
  for (const auto range : text | std::views::split('\n')) {
    std::string& line = lines.emplace_back(range.begin(), range.end());
    for (const char* const symmetric : {"constraint array_bool_and(", "constraint array_bool_or(",
                                        "constraint bool_clause(", "constraint putlog_clause_reif("}) {
      if (line.starts_with(symmetric)) line = with_sorted_lists(std::move(line));
    }
  }
  std::ranges::sort(
      std::ranges::stable_partition(lines, [](const std::string& line) { return !line.starts_with("constraint "); }));
  return lines;
}

}  // namespace

bool is_found_inconsistent(std::string_view flatzinc) {
  constexpr std::string_view falsehood = "\nconstraint bool_eq(false,true)";
  return flatzinc.starts_with(falsehood.substr(1)) || flatzinc.find(falsehood) != std::string_view::npos;
}

bool is_same_flat_model(std::string_view one, std::string_view other) {
  return one == other || normal_form(one) == normal_form(other);
}

}  // namespace putlog
