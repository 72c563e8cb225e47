// Chooses a variable that is fractional in the relaxation's solution, and the side to try first.
#pragma once

#include "solver/lp/relaxation.hpp"

namespace putlog::solver {

class FractionalBranching {
 public:
  FractionalBranching(Relaxation& relaxation, const RowDomains& domains)
      : relaxation_(relaxation), domains_(domains), costs_(domains.size()) {}

  /// By pseudo-costs. If it may, it first tries both sides of the variables that have too few of those yet (Achterberg,
  /// Koch and Martin, 2005).
  std::optional<Atom> for_proof(bool may_try, std::optional<double> cutoff);
  /// The variable that is nearest to its value in `guide`, or without one to its next value up.
  std::optional<Atom> for_dive(const Assignment* guide) const;
  /// The last choice for a proof, if it still holds, has led to this cost.
  void note_outcome(std::optional<double> cost);
  void forget_choice() { last_.reset(); }

 private:
  struct Mean {
    double total = 0, count = 0;
  };
  struct Branch {
    VarId var;
    Value below;
    double fraction;
    bool is_up = false;

    Atom atom() const { return is_up ? at_least(var, below + 1) : at_most(var, below); }
    double distance() const { return is_up ? 1 - fraction : fraction; }
  };

  std::vector<Branch> candidates() const;
  void note(const Branch& branch, double rise);
  double expected_rise(Branch branch, bool is_up) const;

  Relaxation& relaxation_;
  const RowDomains& domains_;
  IdVector<VarId, std::array<Mean, 2>> costs_;  // What moving by one has cost, downwards and upwards.
  Mean overall_;
  std::optional<std::pair<Branch, double>> last_;  // With the cost before it.
};

/// Of a variable or an indicator.
Value value_in(const Assignment& solution, VarId var, const RowDomains& domains);

/// Decisions that give each variable its value in the relaxation's solution, where that is whole. A variable that
/// leaves its least value settles more than one that stays, so those come first.
std::vector<Atom> whole_values(const Relaxation& relaxation, const RowDomains& domains);

}  // namespace putlog::solver
