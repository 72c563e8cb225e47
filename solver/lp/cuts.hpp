// Rows that the relaxation's optimal solution violates. They rely only on the bounds at the root.
#pragma once

#include "solver/lp/aggregation.hpp"
#include "solver/rows/exclusions.hpp"

namespace putlog::solver {

/// Both values of each 0-1 variable that lies between them, the nearest first.
std::vector<Choice> fractional_choices(const Relaxation& relaxation, const RowDomains& domains);

class CutFinder {
 public:
  /// `rows` are all those of the relaxation.
  CutFinder(Relaxation& relaxation, Exclusions& exclusions, std::span<const RowRef> rows, const RootBounds& root);

  /// Makes a cut a candidate for the next call of `find`.
  void offer(RowRef cut);
  /// Cliques, and roundings of single rows, of sums along integers and of the tableau. The best come first.
  std::vector<RowRef> find(std::size_t most);

 private:
  struct Found {
    double efficacy;
    RowRef cut;
  };

  std::size_t open_terms(const ExactRow& cut) const;
  double norm_of(const ExactRow& cut) const;
  RowRef coarsened(const RowRef& cut) const;
  void cut_single_row(const RowRef& row);
  void cut_tableau_row(std::span<const RowRef> rows, std::span<const double> multipliers);
  void find_cliques();
  std::vector<RowRef> select(std::size_t most);

  Relaxation& relaxation_;
  Exclusions& exclusions_;
  const RootBounds& root_;
  Rounding rounding_;
  Aggregation aggregation_;
  RowSum sum_;
  std::vector<Found> found_;
};

}  // namespace putlog::solver
