// Sums of rows that are worth rounding, after Marchand and Wolsey (Operations Research, 2001). A wide integer that lies
// between its bounds is added away with another row, and one at a variable bound is replaced by that. Rounding those
// gives flow covers, and the cuts of lot sizing.
#pragma once

#include "solver/lp/rounding.hpp"

namespace putlog::solver {

/// A row of two terms, of which one is a wide integer times 1 or -1, and the other a 0-1 variable.
struct VariableBound {
  RowRef row;
  Term bounded, switched;
};
std::optional<VariableBound> as_variable_bound(const RowRef& row, const RowDomains& domains);

class Aggregation {
 public:
  Aggregation(Relaxation& relaxation, std::span<const RowRef> rows, const RootBounds& root);

  /// Starts from each of the rows, which are tight. An inequality in a sum may have a negative multiplier.
  void for_each_sum(std::span<const RowRef> rows, FunctionRef<void(const RowRef&)> visit);

 private:
  struct Nearest {
    double distance;
    const VariableBound* bound;  // Null for one of its own.
  };
  using Multiples = std::vector<ExactRow::Multiple>;

  Nearest nearest_bound(VarId var) const;
  RowRef sum_of(const Multiples& multiples);
  RowRef with_variable_bounds(const ExactRow& sum);
  bool eliminate_one(const ExactRow& sum, Multiples& multiples) const;

  Relaxation& relaxation_;
  const RootBounds& root_;
  HashMap<VarId, std::vector<VariableBound>> bounds_;
  HashMap<VarId, std::vector<RowRef>> tight_rows_;  // Of each wide variable.
  RowSum sum_;
};

}  // namespace putlog::solver
