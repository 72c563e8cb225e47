// Finds the multipliers of a linear step that came without them: the duals of minimising its sum (thesis, 8.2.2).
#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

class MultiplierFinder {
 public:
  explicit MultiplierFinder(const Model& model);

  /// Lets later claims rest on this one, if it is over the model's variables.
  void add(const LinearStep& claim, StepId step);
  /// Completes the claim, after logging any rows that it needs. False if the relaxation does not imply it.
  bool complete(LinearStep& claim, std::vector<StepId>& antecedents, StepSink& sink);

 private:
  bool is_over_model(const LinearStep& claim) const;
  RowRef negate(const LinearStep& claim);
  RowRef refute(const RowRef& negation);

  const Model& model_;
  Store store_;
  RowDomains domains_;
  std::vector<RowRef> rows_;
  RowSum sum_;
};

}  // namespace putlog::solver
