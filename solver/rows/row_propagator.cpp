#include "solver/rows/row_propagator.hpp"

namespace putlog::solver {

RowPropagator& RowPropagator::add_to(Engine& engine) {
  auto owned = std::make_unique<RowPropagator>(engine);
  RowPropagator& propagator = *owned;
  engine.add(std::move(owned), Cost::low);
  return propagator;
}

bool RowPropagator::apply(const RowRef& row, std::string_view rule, Store& store) {
  const Wide slack = slack_of(*row, domains_);
  const auto can_pass_slack = [&](const Term& term) {
    return magnitude(term.coefficient) * (Wide{domains_.upper(term.var)} - domains_.lower(term.var)) > slack;
  };
  if (slack >= 0 && std::ranges::none_of(row->terms, can_pass_slack)) return true;

  applied_.resize(live_);
  const Cause cause{Cause::Kind::propagator, index_of(id_), size32(applied_)};
  std::vector<Term>& narrowed = applied_.emplace_back(Applied{row, rule, slack, {}}).narrowed;
  store.set_reversibly(live_, applied_.size());
  std::ranges::copy_if(row->terms, std::back_inserter(narrowed), [&](const Term& term) {
    const Interval declared = domains_.declared(term.var);
    return term.coefficient > 0 ? domains_.upper(term.var) < declared.upper : domains_.lower(term.var) > declared.lower;
  });
  std::ranges::stable_sort(narrowed, {}, [](const Term& term) { return std::abs(term.coefficient); });
  if (slack < 0) return store.fail(cause);

  for (const Term& term : row->terms) {
    if (!can_pass_slack(term)) continue;
    const auto room = static_cast<Value>(slack / magnitude(term.coefficient));
    const VarId var = term.var;
    const Atom bound =
        term.coefficient > 0 ? at_least(var, domains_.upper(var) - room) : at_most(var, domains_.lower(var) + room);
    if (!store.post(domains_.in_store(bound), cause)) return false;
  }
  return true;
}

std::string_view RowPropagator::explain(Explanation& reason) {
  const auto& [row, rule, slack, narrowed] = applied_[reason.detail()];
  const std::optional<Atom> denial = reason.denial() ? std::optional(domains_.in_rows(*reason.denial())) : std::nullopt;
  Wide surplus = -slack - 1;
  if (denial) {
    const Value coefficient = std::ranges::find(row->terms, denial->var, &Term::var)->coefficient;
    surplus += domains_.is_indicator(denial->var)
                   ? magnitude(coefficient)
                   : coefficient * (Wide{coefficient > 0 ? reason.upper(denial->var) : reason.lower(denial->var)} -
                                    denial->value);
  }
  for (const auto& [coefficient, var] : narrowed) {
    if (denial && var == denial->var) continue;
    if (!domains_.is_indicator(var)) {
      reason.keep(
          reason.weakest(var, coefficient > 0 ? Change::upper : Change::lower, magnitude(coefficient), surplus));
      continue;
    }
    const Premise premise = domains_.store().premise(domains_.in_store(coefficient > 0 ? is_false(var) : is_true(var)));
    if (magnitude(coefficient) > surplus || reason.is_at_root(premise)) {
      reason.keep(premise);
    } else {
      surplus -= magnitude(coefficient);
    }
  }
  return rule;
}

}  // namespace putlog::solver
