// Mixed-integer rounding (Nemhauser and Wolsey, 1990), of a sum of rows in exact integers.
//
// Each variable is measured from one of its bounds, and each inequality has a slack, so the sum is an equation over
// natural numbers. Its coefficients are divided with remainder, which splits it into `d * T + S >= d * (k - 1) + r`
// and `S >= 0`. Whether `T` reaches `k` or not, `r * T + S >= r * k`.
#pragma once

#include "solver/lp/relaxation.hpp"

namespace putlog::solver {

class Rounding {
 public:
  Rounding(Relaxation& relaxation, const RootBounds& root)
      : relaxation_(relaxation), root_(root), sum_(root.domains.model()) {}

  /// Starts on `factor` times this sum, in which an inequality may have a negative multiplier too. Each variable is
  /// measured from its nearest bound.
  void load(const RowRef& sum, Value factor);
  void try_divisor(Value divisor);
  /// Divides by the coefficients of the fractional variables, and then measures those from their other bounds.
  void try_coefficients();
  /// A cover is 0-1 terms that cannot all be at their least. Dividing by one of their weights gives its cut, lifted.
  void try_cover();
  /// The best cut of those tried, of any sum since the last call. Null if the solution violates none.
  RowRef take_best();

 private:
  /// A variable's distance from a bound, or a row's slack.
  struct Quantity {
    Value coefficient;
    double value;   // In the relaxation's solution.
    double weight;  // The square of its norm in the variables.
    VarId var = {};
    Change side = {};
    Value width = 0;
    RowRef row = {};
  };
  struct Choice {
    RowRef sum = {};
    Value factor = 1, divisor = 0;
    std::vector<Quantity> quantities = {};
    Wide degree = 0;
    double efficacy = 0;
  };

  void flip(Quantity& quantity);
  double efficacy_for(Value divisor);
  /// The sum of these multiples of the best choice's quantities, as a row that is at least `degree`.
  RowRef row_of(FunctionRef<Wide(Value)> multiple, Wide degree);

  Relaxation& relaxation_;
  const RootBounds& root_;
  RowSum sum_;
  Choice present_, best_;
};

}  // namespace putlog::solver
