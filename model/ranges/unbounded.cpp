#include "model/ranges/unbounded.hpp"

#include "model/predicates/predicates.hpp"
#include "model/ranges/needed_steps.hpp"

namespace putlog::flatzinc {
namespace {

Wide largest_constant(const Argument& argument) {
  if (const auto* value = std::get_if<Value>(&argument.held)) return magnitude(*value);
  Wide largest = 0;
  if (const auto* array = std::get_if<Argument::Array>(&argument.held)) {
    for (const Argument& item : **array) largest = std::max(largest, largest_constant(item));
  }
  return largest;
}

/// Half the limit, which leaves room to add two values, as a task's start and duration are. A model whose own numbers
/// come near that gets the whole limit, and one whose coefficients would make a sum overflow gets less.
Wide assumed_reach(std::span<const Call> calls, const ImpliedRanges& ranges, Variables& variables, const Model& model) {
  Wide largest = 0, heaviest_sum = 1;
  for (const VarId var : model.variables.ids()) {
    for (const Wide end : {ranges[var].lower, ranges[var].upper})
      largest = std::max(largest, fits_value(end) ? magnitude(end) : 0);
  }
  for (const Call& call : calls) {
    for (const Argument& argument : call.arguments) largest = std::max(largest, largest_constant(argument));
    if (!call.predicate.starts_with("int_lin_")) continue;
    Wide weight = 0;
    for (const Term& term : Arguments(call, model.source, variables).terms(0)) weight += magnitude(term.coefficient);
    heaviest_sum = std::max(heaviest_sum, weight);
  }
  const Wide wanted = largest < limits::magnitude / 4 ? limits::magnitude / 2 : limits::magnitude;
  return std::min(wanted, infinity / 2 / heaviest_sum);
}

}  // namespace

void bound_open_sides(std::span<const Call> calls, Variables& variables, Model& model) {
  std::vector<VarId> open;
  for (const VarId var : model.variables.ids()) {
    if (model.domain(var).lower() == -open_side || model.domain(var).upper() == open_side) open.push_back(var);
  }
  if (open.empty()) return;
  const ImpliedRanges ranges(model, rules_of(calls, model.source, variables));
  model.range_steps = needed_steps(ranges, open, calls);
  const Wide reach = assumed_reach(calls, ranges, variables, model);
  const HashMap<VarId, std::string> names = names_for_user(model);
  for (const VarId var : open) {
    const Domain& declared = model.domain(var);
    if (ranges.is_contradictory()) {
      // There is no solution, which the constraints will show for any one value.
      const Value value = declared.upper() < 0 ? declared.upper() : declared.at_or_above(0);
      variables.restrict(var, {value, value});
      continue;
    }
    const auto [lower, upper] = ranges[var];
    const std::string name = names.contains(var) ? names.at(var) : model.variables[var].name;
    const bool is_open = ranges[var].reach() == infinity;
    if (const Call* const call = ranges.too_large_in(var); call != nullptr) {
      throw Arguments(*call, model.source, variables)
          .error(fmt::format("{} can pass the limit of 2^62 in magnitude; give it a domain", name));
    }
    const Value edge = static_cast<Value>(std::max(lower, -upper) < reach ? reach : limits::magnitude);
    variables.restrict(var, {lower == -infinity ? -edge : static_cast<Value>(lower),
                             upper == infinity ? edge : static_cast<Value>(upper)});
    if (!is_open) continue;
    model.assumed_ranges.push_back({var, name, lower == -infinity, upper == infinity});
    model.assumptions.push_back(
        fmt::format("{} is unbounded, and is assumed to lie in {}..{}", name, declared.lower(), declared.upper()));
  }
}

}  // namespace putlog::flatzinc
