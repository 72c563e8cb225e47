#include "checker/judging/solver_claim.hpp"

#include <algorithm>
#include <ranges>

#include "checker/minizinc/flat_text.hpp"

namespace putlog {
namespace {

/// Nothing, if they are the model's outputs.
std::optional<std::vector<std::string>> printed_variables(const PrintedAnswer& answer, const Binder& binder,
                                                          const Model& model) {
  std::set<std::string> printed, flat;
  for (const PrintedSolution& solution : answer.solutions) {
    for (const std::string& name : solution.values | std::views::keys) printed.insert(name);
  }
  for (const std::string& name : printed) binder.add_flat_names(name, flat);
  std::vector<std::string> names;
  for (const Output& output : model.outputs) {
    if (flat.erase(output.name) > 0) names.push_back(output.name);
  }
  if (flat.empty() && names.size() == model.outputs.size()) return std::nullopt;
  names.insert(names.end(), flat.begin(), flat.end());
  return names;
}

}  // namespace

SolverClaim::SolverClaim(Subject with_all_outputs, Source text)
    : whole(std::move(with_all_outputs)), subject(whole), printed(std::move(text)) {
  const Model& model = *whole.model;
  std::vector<std::string> notes;
  if (whole.conversion) printed.text = whole.conversion->read_answer(printed, model, notes);
  answer = read_printed_answer(printed, model);
  answer.notes.insert(answer.notes.begin(), notes.begin(), notes.end());
  if (answer.ending == PrintedAnswer::Ending::unsatisfiable) return;
  if (answer.solutions.empty()) {
    throw InputError("{}: this holds no solution and does not say that there is none, so there is nothing to judge",
                     printed.name);
  }
  const bool has_objective = model.goal != Goal::satisfy;
  kind = answer.ending != PrintedAnswer::Ending::complete ? Kind::solution
         : has_objective                                  ? Kind::optimum
                                                          : Kind::count;
  if (const std::size_t count = answer.solutions.size(); kind != Kind::count && count > 1) {
    answer.notes.push_back(fmt::format("of the {} solutions that were printed, the last is judged", count));
    answer.solutions.erase(answer.solutions.begin(), answer.solutions.end() - 1);
  }
  bool has_stray_objective = false;
  for (auto& [offset, values] : answer.solutions) {
    has_stray_objective |=
        !has_objective && std::erase_if(values, [](const auto& value) { return value.first == printed_objective; }) > 0;
    if (values.empty())
      throw printed.error_at(offset, "this solution has neither values nor an objective, so there is nothing to judge");
  }
  if (has_stray_objective)
    answer.notes.emplace_back("the model has no objective, so the one that was printed is passed over");
  if (whole.flattening && is_found_inconsistent(model.source.text)) return;

  Binder binder(model, whole.output_model(), enums, printed);
  for (auto& [offset, values] : answer.solutions) {
    const auto rest =
        std::ranges::stable_partition(values, [&](const auto& value) { return !binder.is_computed(value.first); });
    computed.push_back({offset, {rest.begin(), rest.end()}});
    values.erase(rest.begin(), rest.end());
  }
  if (whole.flattening) enums = EnumValues(*whole.flattening, answer.solutions, printed);
  for (const PrintedSolution& solution : answer.solutions) solutions.push_back(binder.bind(solution));
  if (kind == Kind::count) subject = whole.asked({.counted = printed_variables(answer, binder, model)});
}

bool SolverClaim::has_computed_values() const {
  return std::ranges::any_of(computed, [](const PrintedSolution& solution) { return !solution.values.empty(); });
}

std::string SolverClaim::place_of(std::size_t solution) const {
  return fmt::format("{}:{}", printed.name, LineCounter(printed.text).line_at(answer.solutions[solution].offset));
}

Question question_about(const Model& model, std::span<const Atom> atoms) {
  Question question;
  for (const auto& [var, comparison, value] : atoms)
    question.given.push_back({model.variables[var].name, comparison, value});
  return question;
}

}  // namespace putlog
