#include "solver/search/objective.hpp"

#include "solver/tuning.hpp"

namespace putlog::solver {
namespace {

Change opposite_side(Change side) { return side == Change::lower ? Change::upper : Change::lower; }

/// An equation is taken to define the objective if it mentions it, and otherwise its term of the greatest reach.
const Term& defined_term(const Linear& equation, const Model& model) {
  return *std::ranges::max_element(equation.terms, {}, [&](const Term& term) {
    const Wide reach = magnitude(term.coefficient) * (model.domain(term.var).hull().size() - 1);
    return std::tuple(term.var == model.objective, reach, term.var);
  });
}

}  // namespace

IdVector<VarId, std::optional<Change>> sides_that_suit_objective(const Model& model) {
  IdVector<VarId, std::optional<Change>> sides(model.variables.size());
  if (model.goal == Goal::satisfy) return sides;
  HashMap<VarId, const Linear*> definitions;
  for (const Constraint& constraint : model.constraints) {
    for (const Part& part : constraint.parts) {
      const Linear* const linear = std::get_if<Linear>(&part);
      if (linear == nullptr || linear->relation != Relation::equal || !linear->conditions.empty()) continue;
      definitions.try_emplace(defined_term(*linear, model).var, linear);
    }
  }
  sides[model.objective] = model.goal == Goal::minimize ? Change::lower : Change::upper;
  for (std::vector<VarId> pending{model.objective}; !pending.empty();) {
    const VarId defined = pending.back();
    pending.pop_back();
    const auto definition = definitions.find(defined);
    if (definition == definitions.end()) continue;
    const bool is_positive = defined_term(*definition->second, model).coefficient > 0;
    for (const auto& [coefficient, var] : definition->second->terms) {
      if (sides[var]) continue;
      sides[var] = (coefficient > 0) == is_positive ? opposite_side(*sides[defined]) : *sides[defined];
      pending.push_back(var);
    }
  }
  return sides;
}

Premise objective_bound_at_root(const Model& model, const Store& store) {
  const Change side = model.goal == Goal::minimize ? Change::lower : Change::upper;
  return store.bound_before(model.objective, side, store.end_of(Level::root));
}

void ObjectiveProbe::count_solution(Wide gain) {
  if (patience_ > 0) {
    --patience_;
  } else {
    stride_ = std::min<Wide>(2 * std::max(stride_, gain) + 1, limits::magnitude);
  }
}

std::optional<Atom> ObjectiveProbe::choose() const {
  if (!is_active()) return std::nullopt;
  const Value lower = store_.lower(model_.objective), upper = store_.upper(model_.objective);
  const auto step = static_cast<Value>(std::min(stride_ - 1, (Wide{upper} - lower + 1) / 2));
  if (step == 0) return std::nullopt;
  return model_.goal == Goal::minimize ? at_most(model_.objective, upper - step)
                                       : at_least(model_.objective, lower + step);
}

void ObjectiveProbe::retreat() { stride_ = std::min(stride_, store_.size(model_.objective)) / tuning::probe_retreat; }

}  // namespace putlog::solver
