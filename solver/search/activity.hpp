// Branching by activity: on the variable or the atom most involved in recent conflicts, towards a preferred value.
#pragma once

#include <optional>
#include <vector>

#include "solver/engine/store.hpp"
#include "solver/search/activity_heap.hpp"
#include "solver/search/gallop.hpp"

namespace putlog::solver {

struct Branching {
  enum class Subject { variables, atoms };
  enum class Values {
    last,     // Those that the variables last had.
    best,     // Those of the best solution, once there is one.
    hopeful,  // Likewise, but whatever suits the objective for the variables that it adds up.
  };

  Subject subject = Subject::variables;
  Values values = Values::best;
};

class ActivityBrancher {
 public:
  /// A seed other than zero breaks the first ties at random.
  ActivityBrancher(const Model& model, Store& store, std::uint64_t seed);

  /// Nothing, if every variable is fixed.
  std::optional<Atom> choose(Branching branching);

  void bump(VarId var) { variables_.bump(var); }
  void bump(Literal literal) { atoms_.bump(id_at<LiteralPair>(index_of(literal) >> 1)); }
  /// The variable comes after all others from now on.
  void put_last(VarId var) { variables_.put_last(var); }
  void decay();
  void backtrack(Level level);
  /// Takes this as the best solution.
  void follow(const Assignment& solution) { best_ = solution; }

 private:
  /// A literal and its negation.
  enum class LiteralPair : std::uint32_t {};
  static Literal first_of(LiteralPair pair) { return Literal{index_of(pair) << 1}; }

  bool is_objective(VarId var) const { return model_.goal != Goal::satisfy && var == model_.objective; }
  bool is_far_out(VarId var, Value bound) const;
  Value preferred(VarId var, Branching::Values values) const;
  Atom branch_on(VarId var, Branching::Values values);

  const Model& model_;
  Store& store_;
  ActivityHeap<VarId> variables_;
  ActivityHeap<LiteralPair> atoms_;
  IdVector<VarId, std::optional<Change>> good_sides_;
  Assignment best_;
  Gallop gallop_;
};

}  // namespace putlog::solver
