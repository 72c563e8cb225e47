// A dominated literal can hand its value to the literal that dominates and excludes it.
//
// The checker rewrites every row that a witness touches, and such rows are often long. So one witness serves many
// pairs: each worse literal becomes false, and each better one becomes a new variable that is the sum of the two.
#pragma once

#include <set>

#include "justifiers/proof/rewriter.hpp"
#include "scaffold/reductions/propagation.hpp"

namespace putlog {

class DominatedLiterals {
 public:
  DominatedLiterals(pb::Formula& formula, pb::Rewriter& rewriter) : formula_(formula), rewriter_(rewriter) {}

  bool empty() const { return pairs_.empty(); }
  /// The pairs that wait together must have no variable in common.
  bool has(opb::Literal literal) const { return variables_.contains(var_of(literal)); }
  void add(opb::Literal worse, opb::Literal better, pb::Line not_both);

  /// Gives the negation of each worse literal, with the line that states it, and forgets the pairs.
  std::vector<std::pair<opb::Literal, pb::Line>> justify(const opb::Program& program, const opb::Propagation& rows,
                                                         const IdVector<opb::RowId, pb::Line>& lines);

 private:
  struct Pair {
    opb::Literal worse, better;
    pb::Line not_both;
  };

  pb::Literal sum_variable(std::size_t number, std::string_view prefix);

  pb::Formula& formula_;
  pb::Rewriter& rewriter_;
  std::vector<Pair> pairs_;
  std::set<VarId> variables_;
  std::vector<pb::Variable> sum_variables_;  // Each is new again once its definition is discarded.
};

}  // namespace putlog
