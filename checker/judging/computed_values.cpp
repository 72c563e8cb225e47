#include "checker/judging/computed_values.hpp"

#include <algorithm>

#include "checker/minizinc/evaluation.hpp"

namespace putlog {
namespace {

/// A form in which dzn and JSON agree: flat, and with each set as its ranges.
void append_plainly(const PrintedValue& value, std::vector<PrintedValue>& plain) {
  const auto is_integral = [](const PrintedValue& part) {
    return part.is_number_integer() ||
           (part.is_array() && part.size() == 2 && std::ranges::all_of(part, &PrintedValue::is_number_integer));
  };
  if (value.contains("set") && std::ranges::all_of(value["set"], is_integral)) {
    std::vector<Interval> ranges;
    for (const PrintedValue& part : value["set"])
      ranges.push_back({part.front().get<Value>(), part.back().get<Value>()});
    PrintedValue& set = plain.emplace_back(PrintedValue::array());
    for (const Domain members(std::move(ranges)); const auto& [lower, upper] : members.intervals())
      set.push_back({lower, upper});
  } else if (value.is_array()) {
    for (const PrintedValue& item : value) append_plainly(item, plain);
  } else if (value.is_object() && (value.contains("items") || value.size() == 1)) {
    append_plainly(value.contains("items") ? value["items"] : value.front(), plain);
  } else {
    plain.push_back(value);
  }
}

bool are_alike(const PrintedValue& one, const PrintedValue& other) {
  std::vector<PrintedValue> left, right;
  append_plainly(one, left);
  append_plainly(other, right);
  return left == right;
}

}  // namespace

std::optional<std::string> find_miscomputed_value(const SolverClaim& claim, const std::string& completions) {
  const Flattening& flattening = *claim.subject.flattening;
  const PrintedAnswer shown = read_printed_answer(
      {"MiniZinc's output", show_solutions(flattening, flattening.output_model(), completions)}, *claim.subject.model);
  for (std::size_t number = 0; number < claim.computed.size(); ++number) {
    for (const auto& printed : claim.computed[number].values) {
      const auto is_it = [&](const auto& own) {
        return own.first == printed.first && are_alike(own.second, printed.second);
      };
      if (number >= shown.solutions.size() || std::ranges::none_of(shown.solutions[number].values, is_it))
        return fmt::format("{}: {}", claim.place_of(number), printed.first);
    }
  }
  return std::nullopt;
}

}  // namespace putlog
