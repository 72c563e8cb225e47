#include "checker/wording.hpp"

#include <algorithm>
#include <ranges>

#include "model/ranges/unbounded.hpp"

namespace putlog {
namespace {

constexpr std::size_t most_listed = 5;

/// For each name in an output model, that of a declaration whose definition mentions it. An optional value or a set is
/// made of introduced variables, and only this says whose they are.
NameMap<std::string> owners_in(std::string_view output_model) {
  NameMap<std::string> owners;
  for (const auto range : output_model | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end());
    const std::size_t colon = line.find(": "), sign = line.find(" = ");
    if (line.starts_with("function ") || line.starts_with("output ") || colon >= sign || sign == std::string_view::npos)
      continue;
    for (std::size_t at = sign; (at = line.find("X_INTRODUCED_", at + 1)) != std::string_view::npos;) {
      owners.emplace(line.substr(at, line.find_first_of(",)]|;", at) - at), line.substr(colon + 2, sign - colon - 2));
    }
  }
  return owners;
}

}  // namespace

std::string list_in_words(std::span<const std::string> items, std::size_t unnamed) {
  // A sender chooses the names, so one cannot be long enough to pass for the rest of a sentence.
  constexpr std::size_t longest_item = 80;
  std::vector<std::string> shown;
  for (const std::string& item : items | std::views::take(most_listed))
    shown.push_back(printable(item.size() > longest_item ? item.substr(0, longest_item) + "..." : item));
  if (const std::size_t more = items.size() - shown.size() + unnamed; more > 0)
    shown.push_back(fmt::format("{} {}", more, shown.empty() ? "without a name" : "more"));
  if (shown.size() < 2) return shown.empty() ? "" : shown.front();
  return fmt::format("{} and {}", fmt::join(shown.begin(), shown.end() - 1, ", "), shown.back());
}

std::string describe_outputs(const Subject& subject) {
  const Model& model = *subject.model;
  const NameMap<std::string> owners = owners_in(subject.flattening ? subject.flattening->output_model() : "");
  std::vector<std::string> names;
  NameMap<bool> listed;
  std::size_t unnamed = 0;
  for (const Output& output : model.outputs) {
    if (std::ranges::all_of(output.vars, [&](VarId var) { return model.domain(var).is_fixed(); })) continue;
    std::string name = output.name;
    for (int depth = 0; is_introduced(name) && owners.contains(name) && depth < limits::nesting; ++depth)
      name = owners.at(name);
    if (is_introduced(name)) {
      ++unnamed;
    } else if (listed.emplace(name, true).second) {
      names.push_back(std::move(name));
    }
  }
  return list_in_words(names, unnamed);
}

std::string describe_values(const Model& model, std::span<const Atom> atoms) {
  const HashMap<VarId, std::string> names = flatzinc::names_for_user(model);
  std::vector<std::string> items;
  for (const auto& [var, comparison, value] : atoms) {
    const bool is_equal = comparison == Comparison::equal;
    if (names.contains(var)) {
      items.push_back(fmt::format("{} {} {}", names.at(var), is_equal ? "=" : symbol_of(comparison), value));
    } else if (model.goal != Goal::satisfy && var == model.objective) {
      items.insert(items.begin(), is_equal ? fmt::format("the objective {}", value)
                                           : fmt::format("an objective {} {}", symbol_of(comparison), value));
    }
  }
  if (items.empty())
    return fmt::format("the given value of {} variable{} that MiniZinc introduced", atoms.size(),
                       atoms.size() == 1 ? "" : "s");
  return list_in_words(items, atoms.size() - items.size());
}

}  // namespace putlog
