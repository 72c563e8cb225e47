// Costs that depend on two variables: a table of three columns, or a matrix that the two index.
#pragma once

#include <map>

#include "solver/rows/row.hpp"

namespace putlog::solver {

struct PairCost {
  using Pair = std::pair<Value, Value>;

  std::array<VarId, 2> keys;
  VarId cost;
  Origin origin;
  /// Of a matrix: the equation that makes its index of the keys.
  std::optional<Origin> indexing = {};

  /// What the cost can be, for each pair that the root leaves possible.
  std::map<Pair, Interval> ranges(const RootBounds& root) const;
  /// Adds the inferences by which the pair implies `bound` on the cost, or without one that it is impossible.
  void add_inferences(Pair pair, std::optional<Atom> bound, const Model& model, ExactRow& row) const;
};

/// Those whose keys have indicators.
std::vector<PairCost> pair_costs_of(const RowDomains& domains);

/// The values of a variable with indicators that the root has not removed.
std::vector<Value> values_left(VarId var, const RootBounds& root);

}  // namespace putlog::solver
