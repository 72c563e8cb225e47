#include "elaborator/on_demand_files.hpp"

#include <fmt/format.h>

namespace putlog {
namespace {

std::string format_numbers(const Domain& numbers) {
  std::string text;
  for (const auto& [first, last] : numbers.intervals()) {
    text.append(text.empty() ? "" : " ").append(fmt::format_int(first).c_str());
    if (last > first) text.append("-").append(fmt::format_int(last).c_str());
  }
  return text;
}

}  // namespace

Selection cited_constraints(const Trimmed& trimmed) {
  std::vector<Value> numbers;
  for (const ConstraintId id : trimmed.is_cited.ids()) {
    if (trimmed.is_cited[id]) numbers.push_back(Value{index_of(id)} + 1);
  }
  return {Domain::of_values(numbers)};
}

std::string format_selection(const Selection& selection) {
  return fmt::format("constraints {}\nrows {}\n", format_numbers(selection.constraints),
                     format_numbers(selection.rows));
}

std::string format_assignment(const Model& model, const Assignment& values) {
  std::string text;
  for (const VarId var : model.variables.ids()) {
    if (!model.variables[var].name.empty()) text.append(fmt::format_int(values[var]).c_str()) += ' ';
  }
  return text + '\n';
}

}  // namespace putlog
