// What the search knows of the objective: which way its terms should go, and how much to ask of it at once.
#pragma once

#include <optional>

#include "solver/engine/store.hpp"

namespace putlog::solver {

/// For the objective, and for the terms of the sums that define it: the bound at which each does most good.
IdVector<VarId, std::optional<Change>> sides_that_suit_objective(const Model& model);

/// The bound that the root has on the objective, on its better side.
Premise objective_bound_at_root(const Model& model, const Store& store);

/// While solutions come easily, asks for twice the improvement each time, so that a wide objective is not walked value
/// by value. It never asks for more than half of what is left, so in the end it bisects.
class ObjectiveProbe {
 public:
  /// The first `patience` solutions start no probe.
  ObjectiveProbe(const Model& model, const Store& store, std::uint64_t patience)
      : model_(model), store_(store), patience_(patience) {}

  /// The solution is better than the last by `gain`.
  void count_solution(Wide gain);
  /// A decision on the objective, or nothing if the least improvement will do.
  std::optional<Atom> choose() const;
  bool is_active() const { return stride_ > 1; }
  /// The last probe took too long.
  void retreat();

 private:
  const Model& model_;
  const Store& store_;
  std::uint64_t patience_;
  Wide stride_ = 0;
};

}  // namespace putlog::solver
