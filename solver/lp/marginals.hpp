// The marginal relaxation of costs on pairs, which has a column for each pair of values. Its dual splits each cost into
// a share for each value of either key, and is solved by passing messages (Globerson and Jaakkola, NIPS 2007). The
// shares make one cut for each cost, and the cuts reach the same bound, so nothing needs those columns.
#pragma once

#include "solver/lp/pair_costs.hpp"
#include "solver/lp/relaxation.hpp"

namespace putlog::solver {

class Marginals {
 public:
  Marginals(Relaxation& relaxation, const RootBounds& root);

  /// Whether the pairs that are left are few enough for a search that has done this much work, and fewer than before.
  bool is_due(std::uint64_t work) const;
  /// At the root, after an optimal solution. Whether it added any.
  bool cut();

 private:
  struct Key;
  struct Edge;

  std::uint64_t pairs_left() const;
  HashMap<VarId, double> prices() const;
  RowRef cut_of(const Edge& edge) const;

  Relaxation& relaxation_;
  const RootBounds& root_;
  std::vector<PairCost> costs_;
  std::uint64_t most_pairs_;
};

}  // namespace putlog::solver
