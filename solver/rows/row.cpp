#include "solver/rows/row.hpp"

namespace putlog::solver {

LinearStep linear_step_for(const ExactRow& row, std::vector<StepId>& antecedents, StepSink& sink) {
  LinearStep linear{.terms = row.terms, .at_least = row.at_least, .divisor = row.divisor};
  if (row.stated) linear.constraints.push_back(*row.stated);
  antecedents = row.narrowings;
  linear.multipliers.resize(antecedents.size());
  for (const auto& [multiplier, source] : row.multiples) {
    if (source->stated) {
      linear.constraints.emplace_back(*source->stated).multiplier *= multiplier;
    } else {
      antecedents.push_back(step_for(*source, sink));
      linear.multipliers.push_back(multiplier);
    }
  }
  return linear;
}

StepId step_for(ExactRow& row, StepSink& sink) {
  if (row.step != StepId::none) return row.step;
  std::vector<StepId> antecedents;
  const LinearStep linear = linear_step_for(row, antecedents, sink);
  row.multiples = {};
  return row.step = sink.add({.kind = StepKind::linear, .antecedents = antecedents, .linear = &linear});
}

Wide slack_of(const ExactRow& row, const Store& store) {
  Wide slack = -Wide{row.at_least};
  for (const auto& [coefficient, var] : row.terms) {
    slack += Wide{coefficient} * (coefficient > 0 ? store.upper(var) : store.lower(var));
  }
  return slack;
}

Value RootBounds::rely_on(VarId var, Change side, ExactRow& row) const {
  const auto [atom, position] = store.bound_before(var, side, store.end());
  if (position != Position::declared && reasons != nullptr && reasons->sink() != nullptr) {
    row.narrowings.push_back(reasons->root_step(position));
  }
  return atom.value;
}

void RowSum::add(Value multiplier, const RowRef& row) {
  if (multiplier == 0) return;
  multiples_.push_back({multiplier, row});
  has_overflowed_ |= __builtin_add_overflow(at_least_, Wide{multiplier} * row->at_least, &at_least_);
  for (const auto& [coefficient, var] : row->terms) {
    Wide& total = coefficients_[var];
    if (total == 0) touched_.push_back(var);
    has_overflowed_ |= __builtin_add_overflow(total, Wide{multiplier} * coefficient, &total);
  }
}

RowRef RowSum::take() {
  // Far below the limit of the scaffold's sums.
  constexpr Wide greatest_reach = Wide{1} << 120;
  const auto row = std::make_shared<ExactRow>();
  bool fits = !std::exchange(has_overflowed_, false) && fits_value(at_least_);
  Wide reach = 0;
  for (const VarId var : touched_) {
    const Wide coefficient = std::exchange(coefficients_[var], 0);
    fits = fits && fits_value(coefficient) && reach < greatest_reach;
    if (coefficient == 0 || !fits) continue;
    const auto [lower, upper] = model_.domain(var).hull();
    reach += magnitude(coefficient) * std::max(magnitude(lower), magnitude(upper));
    row->terms.push_back({static_cast<Value>(coefficient), var});
  }
  touched_.clear();
  row->at_least = static_cast<Value>(std::exchange(at_least_, 0));
  row->multiples = std::exchange(multiples_, {});
  return fits && reach < greatest_reach ? row : nullptr;
}

RowRef saturated(const RowRef& row, const RootBounds& root) {
  const Store& store = root.store;
  const auto least_side = [](const Term& term) { return term.coefficient > 0 ? Change::lower : Change::upper; };
  Wide gap = row->at_least;
  for (const Term& term : row->terms) gap -= Wide{term.coefficient} * store.bound(term.var, least_side(term));
  const auto is_too_large = [&](const Term& term) {
    return magnitude(term.coefficient) > gap && is_zero_one(store, term.var) && !store.is_fixed(term.var);
  };
  if (row->is_equation || gap <= 0 || std::ranges::none_of(row->terms, is_too_large)) return row;

  const auto result = std::make_shared<ExactRow>(ExactRow{.terms = row->terms, .multiples = {{1, row}}});
  Wide at_least = gap;
  for (Term& term : result->terms) {
    if (is_too_large(term)) term.coefficient = static_cast<Value>(term.coefficient > 0 ? gap : -gap);
    at_least += Wide{term.coefficient} * root.rely_on(term.var, least_side(term), *result);
  }
  result->at_least = static_cast<Value>(at_least);
  return fits_value(at_least) ? result : row;
}

}  // namespace putlog::solver
