// Orders of the decision variables in which related ones come first. A neighbourhood frees a prefix of such an order.
#pragma once

#include <random>
#include <vector>

#include "model/model.hpp"

namespace putlog::solver {

class Neighbourhoods {
 public:
  enum class Kind {
    scattered,  // Any variables.
    runs,       // Runs of those that the model lists together.
    values,     // Those with values near each other: a window of time, a machine, a bin.
    linked,     // Those that few constraints separate.
  };
  static constexpr std::size_t kinds = 4;

  Neighbourhoods(const Model& model, std::uint64_t seed);

  std::size_t size() const { return decisions_.size(); }
  /// Every decision variable, with `freed` related ones first and the rest at random.
  const std::vector<VarId>& order(Kind kind, std::size_t freed, const Assignment& solution);

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  void take(VarId var);
  void take_runs(std::size_t count);
  void take_near_values(std::size_t count, const Assignment& solution);
  void take_linked(std::size_t count);
  void build_graph();

  const Model& model_;
  std::mt19937_64 random_;
  std::vector<VarId> decisions_;
  IdVector<VarId, bool> is_decision_, is_taken_;
  IdVector<ConstraintId, std::vector<VarId>> scopes_;
  IdVector<VarId, std::vector<ConstraintId>> uses_;
  std::vector<VarId> order_;
};

}  // namespace putlog::solver
