// What the model says in linear terms.
#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// Visits each linear relation, with the multiple of it that reads "at least".
void for_each_relation(const Model& model, FunctionRef<void(const Linear&, const ConstraintMultiple&)> visit);
/// Without its conditions. `side` is -1 for the other side of an equation. Null if its numbers are too large.
RowRef stated_row(const Linear& linear, ConstraintMultiple source, Value side = 1);

/// The linear relations, the clauses over 0-1 variables and at most one bound, and that a maximum is at least each
/// entry. A relation under conditions gets the least coefficients that switch it off. Rows that the root satisfies are
/// left out.
std::vector<RowRef> relaxation_of(const Model& model, const RootBounds& root);

/// The objective as a sum to be minimised, with the equations that define it and its terms substituted.
struct ObjectiveSum {
  std::vector<Term> costs;
  /// This term of the objective's variable, less the costs, is at least the row's degree.
  Term objective;
  RowRef row;
  /// The relation that gave the first sum, if there is one.
  std::optional<ConstraintMultiple> definition;
};
ObjectiveSum objective_sum_of(const Model& model);

}  // namespace putlog::solver
