#include "elaborator/definitions.hpp"

#include "justifiers/linear_step.hpp"

namespace putlog {

Definitions::Definitions(const Scaffold& scaffold, const Trimmed& trimmed, EncodedVariables& variables)
    : variables_(variables), own_(scaffold.model().variables.size()), first_encoded_(variables.size()) {
  if (trimmed.steps_needed == 0) return;
  const std::span<const StepId> steps = scaffold.definitions();
  for (auto next = steps.begin(); next != steps.end();) {
    const std::size_t number = scaffold.frame_of(*next);
    const Frame frame = scaffold.frame(number);
    for (; next != steps.end() && *next < scaffold.first_step(number + 1); ++next) {
      add(*next, frame[*next].linear->terms, scaffold, variables);
    }
  }
}

std::optional<Row> Definitions::row_of(const LinearStep& linear) const {
  Row row{.at_least = linear.at_least};
  for (const auto& [coefficient, var] : linear.terms) row.terms.push_back({coefficient, encoded(var)});
  for (const auto& [coefficient, atom] : linear.atom_terms) row.indicators.push_back({coefficient, encoded(atom)});
  if (!is_within_limits(row, variables_)) return std::nullopt;
  variables_.normalise(row);
  return row;
}

void Definitions::add(StepId id, std::span<const Term> terms, const Scaffold& scaffold, EncodedVariables& variables) {
  // The bits of a variable can reach twice as far as its domain.
  constexpr Wide furthest = limits::magnitude / 4;
  Row equation{.at_least = 0}, flat{.at_least = 0};
  Wide reach = 0;
  const auto add_flat = [&](Wide coefficient, VarId var) {
    const auto [lower, upper] = variables.hull(var);
    if (fits_value(coefficient)) reach += magnitude(coefficient) * (std::max(magnitude(lower), magnitude(upper)) + 1);
    if (!fits_value(coefficient) || reach > furthest) {
      throw InputError("{}: step {} defines a sum that may pass the limit of 2^60", scaffold.name(), index_of(id));
    }
    flat.terms.push_back({coefficient, var});
  };
  for (const auto& [coefficient, var] : terms) {
    equation.terms.push_back({-coefficient, encoded(var)});
    if (index_of(var) < own_) {
      add_flat(coefficient, var);
    } else {
      for (const Summand& term : sums_[index_of(var) - own_]) add_flat(coefficient * term.coefficient, term.var);
    }
  }
  // Merging keeps sums of sums short. A variable with one value stays, since a view has no constant.
  std::ranges::sort(flat.terms, {}, &Summand::var);
  std::vector<Summand>& sum = sums_.emplace_back();
  for (const Summand& term : flat.terms) {
    if (sum.empty() || sum.back().var != term.var) sum.push_back({0, term.var});
    sum.back().coefficient += term.coefficient;
  }
  equation.terms.push_back({1, variables.add_view(sum)});
  variables.normalise(equation);
  equations_.emplace(id, std::array{equation, equation.mirrored()});
}

}  // namespace putlog
