#include "checker/wording.hpp"

#include <algorithm>
#include <ranges>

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

/// The user's names for these flat variables and arrays, each once.
std::string describe_owners(const Subject& subject, std::span<const std::string> flat_names) {
  const NameMap<std::string> owners = owners_in(subject.output_model());
  std::vector<std::string> names;
  NameMap<bool> listed;
  std::size_t unnamed = 0;
  for (std::string name : flat_names) {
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
  std::vector<std::string> names;
  for (const Output& output : subject.model->outputs) {
    if (!std::ranges::all_of(output.vars, [&](VarId var) { return subject.model->domain(var).is_fixed(); }))
      names.push_back(output.name);
  }
  return describe_owners(subject, names);
}

std::string describe_values(const Subject& subject, std::span<const Atom> atoms) {
  const Model& model = *subject.model;
  const HashMap<VarId, std::string> names = names_for_user(model);
  std::vector<std::string> items, introduced;
  for (const auto& [var, comparison, value] : atoms) {
    const bool is_equal = comparison == Comparison::equal;
    const bool has_name = names.contains(var) && !is_introduced(names.at(var));
    if (has_name && !model.units.contains(var)) {
      items.push_back(fmt::format("{} {} {}", names.at(var), is_equal ? "=" : symbol_of(comparison), value));
    } else if (!has_name && model.goal != Goal::satisfy && var == model.objective) {
      const std::string shown = model.objective_unit.exact(value);
      items.insert(items.begin(), is_equal ? fmt::format("the objective {}", shown)
                                           : fmt::format("an objective {} {}", symbol_of(comparison), shown));
    } else {
      introduced.push_back(model.variables[var].name);
    }
  }
  if (introduced.empty()) return list_in_words(items);
  return fmt::format("{}{}the claimed values of {}", list_in_words(items), items.empty() ? "" : ", with ",
                     describe_owners(subject, introduced));
}

}  // namespace putlog
