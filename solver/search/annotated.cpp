#include "solver/search/annotated.hpp"

#include <numeric>

#include "model/evaluate.hpp"

namespace putlog::solver {

AnnotatedBrancher::AnnotatedBrancher(const Model& model, Store& store, std::uint64_t seed)
    : phases_(search_annotation_of(model).phases),
      store_(store),
      first_open_(phases_.size(), 0),
      degrees_(model.variables.size(), 0),
      weights_(model.variables.size(), 0),
      random_(seed),
      gallop_(store) {
  const auto counts_constraints = [](const SearchPhase& phase) {
    using enum VariableChoice;
    return phase.variable_choice == occurrence || phase.variable_choice == most_constrained ||
           phase.variable_choice == dom_w_deg;
  };
  if (std::ranges::none_of(phases_, counts_constraints)) return;
  for (const Constraint& constraint : model.constraints) {
    for (const VarId var : scope_of(constraint)) ++degrees_[var];
  }
}

std::optional<Atom> AnnotatedBrancher::choose() {
  for (std::size_t i = 0; i < phases_.size(); ++i) {
    const SearchPhase& phase = phases_[i];
    std::uint64_t first = first_open_[i];
    while (first < phase.vars.size() && store_.is_fixed(phase.vars[first])) ++first;
    if (first != first_open_[i]) store_.set_reversibly(first_open_[i], first);
    if (first == phase.vars.size()) continue;
    return choose_value(phase.value_choice,
                        choose_variable(phase.variable_choice, std::span(phase.vars).subspan(first)));
  }
  return std::nullopt;
}

std::pair<Wide, Wide> AnnotatedBrancher::rank(VariableChoice choice, VarId var) const {
  switch (choice) {
    case VariableChoice::first_fail: return {store_.size(var), 0};
    case VariableChoice::anti_first_fail: return {-store_.size(var), 0};
    case VariableChoice::smallest: return {store_.lower(var), 0};
    case VariableChoice::largest: return {-store_.upper(var), 0};
    case VariableChoice::occurrence: return {-Wide{degrees_[var]}, 0};
    case VariableChoice::most_constrained: return {store_.size(var), -Wide{degrees_[var]}};
    case VariableChoice::max_regret: return {Wide{store_.lower(var)} - store_.next_value(var, store_.lower(var)), 0};
    case VariableChoice::dom_w_deg: return {(store_.size(var) << 48) / (1 + degrees_[var] + weights_[var]), 0};
    default: return {0, 0};
  }
}

VarId AnnotatedBrancher::choose_variable(VariableChoice choice, std::span<const VarId> vars) const {
  VarId best = vars.front();
  if (choice == VariableChoice::input_order) return best;
  auto best_rank = rank(choice, best);
  for (const VarId var : vars) {
    if (store_.is_fixed(var)) continue;
    if (const auto own = rank(choice, var); own < best_rank) std::tie(best, best_rank) = std::pair(var, own);
  }
  return best;
}

/// In a wide domain, the first value at or above that offset.
Value AnnotatedBrancher::nth_value(VarId var, Wide index) const {
  Value value = store_.lower(var);
  if (!store_.is_narrow(var)) return store_.next_value(var, static_cast<Value>(value + index - 1));
  for (; index > 0; --index) value = store_.next_value(var, value);
  return value;
}

Value AnnotatedBrancher::nearest_to_middle(VarId var) const {
  const Value middle = std::midpoint(store_.lower(var), store_.upper(var));
  Value below = middle;
  while (!store_.contains(var, below)) below = store_.declared(var).at_or_below(below - 1);
  const Value above = store_.next_value(var, below);
  return Wide{below} + above >= Wide{store_.lower(var)} + store_.upper(var) ? below : above;
}

Atom AnnotatedBrancher::towards(VarId var, Change side) {
  return store_.is_narrow(var) ? equal(var, store_.bound(var, side)) : gallop_.towards(var, side);
}

Atom AnnotatedBrancher::choose_value(ValueChoice choice, VarId var) {
  const Value lower = store_.lower(var), upper = store_.upper(var);
  // The midpoint rounds towards the lower bound, so both halves of a split have values.
  const Atom low_half = at_most(var, std::midpoint(lower, upper));
  switch (choice) {
    case ValueChoice::max: return towards(var, Change::upper);
    case ValueChoice::middle: return equal(var, nearest_to_middle(var));
    case ValueChoice::median: return equal(var, nth_value(var, (store_.size(var) - 1) / 2));
    case ValueChoice::random: return equal(var, nth_value(var, random_() % store_.size(var)));
    case ValueChoice::split: return low_half;
    case ValueChoice::reverse_split: return ~low_half;
    case ValueChoice::exclude_min: return not_equal(var, lower);
    case ValueChoice::exclude_max: return not_equal(var, upper);
    case ValueChoice::interval:
      for (Value value = lower; store_.is_narrow(var) && value < upper; ++value) {
        if (!store_.contains(var, value + 1)) return at_most(var, value);
      }
      return low_half;
    default: return towards(var, Change::lower);
  }
}

}  // namespace putlog::solver
