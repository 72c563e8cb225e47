// What the model says in linear terms.
#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// The linear relations, the clauses over 0-1 variables, and that a maximum is at least each entry. A relation under
/// conditions gets the least coefficients that switch it off. Rows that the root satisfies are left out.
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
