// Branching by activity: the variable most involved in recent conflicts, towards the value it last had.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "solver/engine/store.hpp"

namespace putlog::solver {

class ActivityBrancher {
 public:
  /// A seed other than zero breaks the first ties at random.
  ActivityBrancher(const Model& model, const Store& store, std::uint64_t seed);

  /// Nothing, if every variable is fixed.
  std::optional<Atom> choose();

  void bump(VarId var);
  void decay();
  /// Call before the store backtracks to `level`.
  void prepare_backtrack(Level level);
  /// From now on the search returns to this solution's values.
  void follow(const Assignment& solution) { guide_ = solution; }

 private:
  static constexpr std::uint32_t absent = UINT32_MAX;

  bool is_objective(VarId var) const { return model_.goal != Goal::satisfy && var == model_.objective; }
  bool outranks(VarId left, VarId right) const {
    return activity_[left] > activity_[right] || (activity_[left] == activity_[right] && left < right);
  }
  void place(VarId var, std::size_t index);
  void insert(VarId var);
  void sift_up(VarId var);
  void pop();
  Atom branch_on(VarId var) const;

  const Model& model_;
  const Store& store_;
  IdVector<VarId, double> activity_;
  double increment_ = 1;
  std::vector<VarId> heap_;
  IdVector<VarId, std::uint32_t> places_;
  Assignment last_values_;
  Assignment guide_;
};

}  // namespace putlog::solver
