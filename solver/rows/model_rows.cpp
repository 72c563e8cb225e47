#include "solver/rows/model_rows.hpp"

#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"

namespace putlog::solver {
namespace {

class RelaxationBuilder {
 public:
  RelaxationBuilder(const Model& model, const RootBounds& root)
      : model_(model), root_(root), domains_(root.domains), store_(domains_.store()) {}

  std::vector<RowRef> build() {
    for_each_relation(model_, [&](const Linear& linear, const ConstraintMultiple& source) {
      // The weights of a constraint that breaks a symmetry are beyond floating point.
      const bool is_own = !model_.unreduced || model_.unreduced->constraints.has(source.constraint);
      if (linear.conditions.empty() && is_own) keep(stated_row(linear, source));
    });
    for (const ConstraintId id : model_.constraints.ids()) {
      for (std::uint32_t number = 0; const Part& part : model_.constraints[id].parts) {
        if (const auto* clause = std::get_if<Clause>(&part)) add_clause(*clause, {1, id, number});
        if (const auto* maximum = std::get_if<Maximum>(&part)) add_maximum(*maximum, {1, id, number});
        ++number;
      }
    }
    for_each_relation(model_, [&](const Linear& linear, const ConstraintMultiple& source) {
      if (linear.conditions.empty() ||
          !std::ranges::all_of(linear.conditions, [&](Atom atom) { return is_literal(atom) && !store_.holds(~atom); }))
        return;
      add_conditional(linear, stated_row(linear, source));
      if (linear.relation == Relation::equal) add_conditional(linear, stated_row(linear, source, -1));
    });
    return std::move(rows_);
  }

 private:
  bool is_full() const { return terms_ > tuning::most_relaxed_terms; }

  void keep(const RowRef& row) {
    if (!row || is_full() || row->terms.empty()) return;
    Wide least = 0;
    for (const auto& [coefficient, var] : row->terms)
      least += Wide{coefficient} * (coefficient > 0 ? store_.lower(var) : store_.upper(var));
    if (least >= row->at_least && (!row->is_equation || slack_of(*row, domains_) == 0)) return;
    terms_ += row->terms.size();
    rows_.push_back(saturated(row, root_));
  }

  bool is_literal(Atom atom) const {
    const Domain& declared = store_.declared(atom.var);
    return domains_.is_zero_one(atom.var) && !declared.entails(atom) && !declared.entails(~atom);
  }

  /// Adds a term that is `weight` if the literal holds, and otherwise 0. False if the row has its variable already.
  bool add_literal(ExactRow& row, Value weight, Atom literal) const {
    return std::ranges::count(row.terms, literal.var, &Term::var) == 0 && add_atom(row, weight, literal, domains_);
  }

  void add_clause(const Clause& clause, const ConstraintMultiple& source) {
    if (is_full() || clause.atoms.size() > tuning::longest_relaxed_clause) return;
    const auto is_wide = [&](Atom atom) {
      return !domains_.is_zero_one(atom.var) && !store_.declared(atom.var).entails(~atom);
    };
    if (std::ranges::count_if(clause.atoms, is_wide) == 1)
      return add_implied_bound(clause, *std::ranges::find_if(clause.atoms, is_wide), source);
    ExactRow row{.at_least = 1, .stated = source};
    for (const Atom& atom : clause.atoms) {
      if (store_.declared(atom.var).entails(~atom)) continue;
      if (!is_literal(atom) || !add_literal(row, 1, atom)) return;
    }
    keep(std::make_shared<ExactRow>(std::move(row)));
  }

  /// The clause's other atoms switch the bound off.
  void add_implied_bound(const Clause& clause, Atom bound, const ConstraintMultiple& source) {
    if (!bound.is_bound() || store_.holds(bound) || store_.holds(~bound)) return;
    ExactRow row{.terms = {{bound.sign(), bound.var}}, .at_least = bound.sign() * bound.value};
    const Wide gap = bound.sign() * (Wide{bound.value} -
                                     root_.rely_on(bound.var, bound.sign() > 0 ? Change::lower : Change::upper, row));
    ExactRow::Inference& inference =
        row.cases.emplace_back(ExactRow::Inference{{source.constraint, source.part, "clause"}, {}});
    for (const Atom& atom : clause.atoms) {
      if (store_.declared(atom.var).entails(~atom)) continue;
      inference.atoms.push_back(~atom);
      if (atom != bound &&
          (gap > tuning::spare_magnitude || !is_literal(atom) || !add_literal(row, static_cast<Value>(gap), atom)))
        return;
    }
    keep(std::make_shared<ExactRow>(std::move(row)));
  }

  void add_maximum(const Maximum& maximum, ConstraintMultiple source) {
    for (const Term& entry : maximum.entries) {
      if (entry.var != maximum.result.var && !model_.domain(entry.var).is_fixed() &&
          !model_.domain(maximum.result.var).is_fixed()) {
        keep(std::make_shared<ExactRow>(
            ExactRow{.terms = {maximum.result, {-entry.coefficient, entry.var}}, .stated = source}));
      }
      ++source.piece;
    }
  }

  void add_conditional(const Linear& linear, const RowRef& stated) {
    if (!stated || is_full()) return;
    ExactRow row{.terms = stated->terms, .at_least = stated->at_least, .multiples = {{1, stated}}};
    Wide gap = row.at_least;
    for (const auto& [coefficient, var] : stated->terms) {
      gap -= Wide{coefficient} * root_.rely_on(var, coefficient > 0 ? Change::lower : Change::upper, row);
    }
    if (gap <= 0 || gap > tuning::spare_magnitude) return;
    for (const Atom& condition : linear.conditions) {
      if (!add_literal(row, static_cast<Value>(gap), ~condition)) return;
    }
    keep(std::make_shared<ExactRow>(std::move(row)));
  }

  const Model& model_;
  const RootBounds& root_;
  const RowDomains& domains_;
  const Store& store_;
  std::vector<RowRef> rows_;
  std::size_t terms_ = 0;
};

struct Defining {
  const Linear* linear;
  ConstraintMultiple source;
};

/// An equation is taken to define the objective if it mentions it, and otherwise its term of the greatest reach. The
/// objective may instead have one inequality that holds it back.
HashMap<VarId, Defining> definitions_in(const Model& model, Value objective_sign) {
  HashMap<VarId, Defining> definitions;
  std::vector<Defining> limits;
  for_each_relation(model, [&](const Linear& linear, const ConstraintMultiple& source) {
    if (!linear.conditions.empty() || linear.terms.size() < 2) return;
    const Term& defined = *std::ranges::max_element(linear.terms, {}, [&](const Term& term) {
      const Wide reach = magnitude(term.coefficient) * (model.domain(term.var).hull().size() - 1);
      return std::tuple(term.var == model.objective, reach, term.var);
    });
    if (linear.relation == Relation::equal) {
      definitions.try_emplace(defined.var, Defining{&linear, source});
    } else if (defined.var == model.objective && (defined.coefficient < 0) == (objective_sign > 0)) {
      limits.push_back({&linear, source});
    }
  });
  if (limits.size() == 1) definitions.try_emplace(model.objective, limits.front());
  return definitions;
}

Value coefficient_in(const ExactRow& row, VarId var) {
  const auto found = std::ranges::find(row.terms, var, &Term::var);
  return found == row.terms.end() ? 0 : found->coefficient;
}

/// Whether the cost's own domain bounds it better than the other terms of its equation do.
bool loses_bound(const ExactRow& equation, const Term& cost, const Model& model) {
  const Value sign = (coefficient_in(equation, cost.var) > 0) == (cost.coefficient > 0) ? 1 : -1;
  Wide excess = -Wide{sign} * equation.at_least;
  for (const auto& [coefficient, var] : equation.terms) {
    const bool takes_upper = (sign * coefficient > 0) != (var == cost.var);
    excess += Wide{sign} * coefficient * (takes_upper ? model.domain(var).upper() : model.domain(var).lower());
  }
  return excess > 0;
}

}  // namespace

void for_each_relation(const Model& model, FunctionRef<void(const Linear&, const ConstraintMultiple&)> visit) {
  for (const ConstraintId id : model.constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) {
      if (const auto* linear = std::get_if<Linear>(&part);
          linear != nullptr && linear->relation != Relation::not_equal) {
        visit(*linear, ConstraintMultiple{1, id, number});
      } else if (const auto* knapsack = std::get_if<Knapsack>(&part)) {
        for (std::uint32_t piece = 0; const Linear& equation : knapsack->equations) {
          visit(equation, ConstraintMultiple{1, id, number, piece++});
        }
      }
      ++number;
    }
  }
}

RowRef stated_row(const Linear& linear, ConstraintMultiple source, Value side) {
  const bool is_equation = linear.relation == Relation::equal;
  const Value sign = is_equation ? side : -1;
  const auto fits = [](const Term& term) { return fits_value(term.coefficient); };
  if (!fits_value(linear.constant) || !std::ranges::all_of(linear.terms, fits)) return nullptr;
  source.multiplier = side;
  const auto row = std::make_shared<ExactRow>(ExactRow{.terms = linear.terms,
                                                       .at_least = sign * static_cast<Value>(linear.constant),
                                                       .is_equation = is_equation && linear.conditions.empty(),
                                                       .stated = source});
  for (Term& term : row->terms) term.coefficient *= sign;
  return row;
}

std::vector<RowRef> relaxation_of(const Model& model, const RootBounds& root) {
  return RelaxationBuilder(model, root).build();
}

ObjectiveSum objective_sum_of(const Model& model) {
  const Value sign = model.goal == Goal::maximize ? -1 : 1;
  ObjectiveSum result{{}, {sign, model.objective}, std::make_shared<ExactRow>(), {}};
  if (model.goal == Goal::satisfy || model.domain(model.objective).is_fixed()) return result;
  result.costs = {result.objective};

  HashMap<VarId, Defining> definitions = definitions_in(model, sign);
  RowSum sum(model);
  // Each round substitutes one layer of sums. A definition is used once, so cycles end.
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    sum.add(1, result.row);
    std::optional<ConstraintMultiple> first = result.definition;
    for (const auto& [weight, var] : result.costs) {
      const auto found = definitions.find(var);
      if (found == definitions.end()) continue;
      const RowRef row = stated_row(*found->second.linear, found->second.source);
      definitions.erase(found);
      if (!row) continue;
      const Value own = coefficient_in(*row, var);
      if (first && (weight % own != 0 || loses_bound(*row, {weight, var}, model))) continue;
      sum.add(first ? weight / own : (own > 0) == (sign > 0) ? 1 : -1, row);
      if (!first) first = row->stated;
      has_grown = true;
    }
    const RowRef row = sum.take();
    if (!has_grown || !row || coefficient_in(*row, model.objective) * sign <= 0) break;
    result = {{}, {coefficient_in(*row, model.objective), model.objective}, row, first};
    for (const auto& [coefficient, var] : row->terms) {
      if (var != model.objective) result.costs.push_back({-coefficient, var});
    }
  }
  return result;
}

}  // namespace putlog::solver
