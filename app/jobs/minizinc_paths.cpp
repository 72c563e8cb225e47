#include "app/jobs/minizinc_paths.hpp"

#include <algorithm>
#include <charconv>
#include <ranges>

namespace putlog {

std::vector<PathStep> path_of(std::string_view flat_item) {
  constexpr std::string_view opener = "mzn_path(\"";
  const std::size_t start = flat_item.find(opener);
  if (start == std::string_view::npos) return {};
  flat_item.remove_prefix(start + opener.size());
  std::vector<PathStep> steps;
  // Each is "FILE|LINE|COLUMN|LAST LINE|LAST COLUMN|WHAT;".
  for (const auto range : flat_item.substr(0, flat_item.find(";\")")) | std::views::split(';')) {
    std::string_view rest(range.begin(), range.end());
    const auto field = [&] {
      const std::string_view text = rest.substr(0, rest.find('|'));
      rest.remove_prefix(std::min(text.size() + 1, rest.size()));
      return text;
    };
    PathStep& step = steps.emplace_back();
    step.file = field();
    std::size_t ignored = 0;
    for (std::size_t* const number : {&step.line, &step.column, &ignored, &ignored}) {
      const std::string_view digits = field();
      std::from_chars(digits.data(), digits.data() + digits.size(), *number);
    }
    step.what = rest;
  }
  return steps;
}

}  // namespace putlog
