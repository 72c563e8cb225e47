// Symmetry breaking by dominance, after Bogaerts, Gocht, McCreesh and Nordström (JAIR 2023).
//
// The order reads its variables as a binary number. For each symmetry, dominance gives one inequality: the number is at
// most that of the image. Each lex-leader clause follows from it once the ties before that clause are cancelled.
#pragma once

#include <map>

#include "justifiers/proof/rewriter.hpp"
#include "scaffold/reductions/lex_leader.hpp"

namespace putlog {

class SymmetryJustifier {
 public:
  /// Symmetries are those of the program as it is now.
  SymmetryJustifier(const opb::Program& program, std::span<const opb::Literal> order, pb::Rewriter& rewriter);

  /// Throws NotCertified unless the pairs are a symmetry.
  void add(std::span<const opb::Literal> pairs);
  /// Derives the clauses of all the symmetries, in the reducer's order. They wait until the order can be unloaded,
  /// because under it each definition would cost the checker a pass over the order.
  std::vector<pb::Line> finish(std::span<const opb::LexLeader> leaders);

 private:
  void check(const opb::Permutation& permutation, std::span<const opb::Literal> pairs) const;
  void derive_clauses(const opb::LexLeader& leader, pb::Line inequality, std::vector<pb::Line>& lines);

  const opb::Program& program_;
  pb::Rewriter& rewriter_;
  opb::Row number_;
  std::multimap<std::uint64_t, opb::RowId> by_hash_;
  IdVector<VarId, std::vector<opb::RowId>> rows_with_;
  std::vector<pb::Line> inequalities_;
};

}  // namespace putlog
