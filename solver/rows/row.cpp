#include "solver/rows/row.hpp"

namespace putlog::solver {

namespace {

StepId log_inference(const ExactRow::Inference& inference, StepSink& sink) {
  return sink.add({.kind = StepKind::inference,
                   .atoms = inference.atoms,
                   .constraint = inference.origin.constraint,
                   .rule = inference.origin.rule,
                   .hint = inference.origin.part});
}

}  // namespace

LinearStep linear_step_for(const ExactRow& row, const RowDomains& domains, std::vector<StepId>& antecedents,
                           StepSink& sink) {
  LinearStep linear{.at_least = row.at_least, .divisor = row.divisor};
  for (const Term& term : row.terms) {
    if (domains.is_indicator(term.var)) {
      linear.atom_terms.push_back({term.coefficient, domains.equality_of(term.var)});
    } else {
      linear.terms.push_back(term);
    }
  }
  if (row.stated) linear.constraints.push_back(*row.stated);
  antecedents = row.narrowings;
  for (const ExactRow::Inference& each : row.cases) antecedents.push_back(log_inference(each, sink));
  linear.multipliers.resize(antecedents.size());
  const auto cite = [&](Value multiplier, StepId step) {
    antecedents.push_back(step);
    linear.multipliers.push_back(multiplier);
  };
  if (row.clause) cite(1, log_inference(*row.clause, sink));
  for (const auto& [multiplier, source] : row.multiples) {
    if (source->stated) {
      linear.constraints.emplace_back(*source->stated).multiplier *= multiplier;
    } else if (multiplier < 0 && source->other_side) {
      cite(-multiplier, step_for(*source->other_side, domains, sink));
    } else {
      cite(multiplier, step_for(*source, domains, sink));
    }
  }
  return linear;
}

StepId step_for(ExactRow& row, const RowDomains& domains, StepSink& sink) {
  if (row.step != StepId::none) return row.step;
  std::vector<StepId> antecedents;
  const LinearStep linear = linear_step_for(row, domains, antecedents, sink);
  row.multiples = {};
  return row.step = sink.add({.kind = StepKind::linear, .antecedents = antecedents, .linear = &linear});
}

Wide slack_of(const ExactRow& row, const RowDomains& domains) {
  Wide slack = -Wide{row.at_least};
  for (const auto& [coefficient, var] : row.terms) {
    slack += Wide{coefficient} * (coefficient > 0 ? domains.upper(var) : domains.lower(var));
  }
  return slack;
}

Value RootBounds::bound(VarId var, Change side) const {
  const Store& store = domains.store();
  const Position end = store.end_of(Level::root);
  if (!domains.is_indicator(var)) return store.bound_before(var, side, end).atom.value;
  const Atom narrowed = side == Change::lower ? domains.equality_of(var) : ~domains.equality_of(var);
  return (store.holds(narrowed) && store.premise(narrowed).position < end) == (side == Change::lower) ? 1 : 0;
}

Value RootBounds::rely_on(VarId var, Change side, ExactRow& row) const {
  const Value bound = this->bound(var, side);
  const Interval declared = domains.declared(var);
  if (bound == (side == Change::lower ? declared.lower : declared.upper)) return bound;
  if (reasons == nullptr || reasons->sink() == nullptr) return bound;
  const Store& store = domains.store();
  if (!domains.is_indicator(var)) {
    row.narrowings.push_back(reasons->root_step(store.bound_before(var, side, store.end_of(Level::root)).position));
    return bound;
  }
  const auto [known, is_new] = indicator_steps.try_emplace(var);
  if (is_new) {
    const Atom denial = ~domains.in_store(equal(var, bound));
    const StepId cause = reasons->root_step(store.premise(~denial).position);
    known.value() = reasons->sink()->add({.kind = StepKind::nogood, .atoms = {&denial, 1}, .antecedents = {&cause, 1}});
  }
  row.narrowings.push_back(known->second);
  return bound;
}

void RowSum::add(Value multiplier, const RowRef& row) {
  if (multiplier == 0) return;
  multiples_.push_back({multiplier, row});
  has_overflowed_ |= __builtin_add_overflow(at_least_, Wide{multiplier} * row->at_least, &at_least_);
  for (const auto& [coefficient, var] : row->terms) {
    if (!coefficients_.has(var)) coefficients_.resize(index_of(var) + 1);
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
    const auto [lower, upper] = declared_hull(model_, var);
    reach += magnitude(coefficient) * std::max(magnitude(lower), magnitude(upper));
    row->terms.push_back({static_cast<Value>(coefficient), var});
  }
  touched_.clear();
  row->at_least = static_cast<Value>(std::exchange(at_least_, 0));
  row->multiples = std::exchange(multiples_, {});
  return fits && reach < greatest_reach ? row : nullptr;
}

RowRef divided(const RowRef& row, Value divisor) {
  for (Term& term : row->terms) term.coefficient /= divisor;
  row->at_least = static_cast<Value>(ceil_div(row->at_least, divisor));
  row->divisor = divisor;
  return row;
}

RowRef without_fixed(const RowRef& row, const RootBounds& root) {
  if (std::ranges::none_of(row->terms, [&](const Term& term) { return root.is_fixed(term.var); })) return row;
  const auto side_of = [&](Value sign) -> RowRef {
    const auto side = std::make_shared<ExactRow>(ExactRow{.multiples = {{sign, row}}});
    Wide at_least = Wide{sign} * row->at_least;
    for (const auto& [coefficient, var] : row->terms) {
      if (!root.is_fixed(var)) side->terms.push_back({sign * coefficient, var});
      if (root.is_fixed(var))
        at_least -=
            Wide{sign} * coefficient * root.rely_on(var, sign * coefficient > 0 ? Change::upper : Change::lower, *side);
    }
    side->at_least = clamp_to_value(at_least);
    return fits_value(at_least) ? side : nullptr;
  };
  RowRef result = side_of(1);
  if (!result || !row->is_equation) return result ? result : row;
  result->is_equation = true;
  result->other_side = side_of(-1);
  return result;
}

RowRef saturated(const RowRef& row, const RootBounds& root) {
  const RowDomains& domains = root.domains;
  const auto least_side = [](const Term& term) { return term.coefficient > 0 ? Change::lower : Change::upper; };
  Wide gap = row->at_least;
  for (const Term& term : row->terms) gap -= Wide{term.coefficient} * root.bound(term.var, least_side(term));
  const auto is_too_large = [&](const Term& term) {
    return magnitude(term.coefficient) > gap && domains.is_zero_one(term.var) && !root.is_fixed(term.var);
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
