// Symmetry breaking by dominance, after Bogaerts, Gocht, McCreesh and Nordström (JAIR 2023).
//
// The order reads its variables as a binary number. For each symmetry, dominance gives one inequality: the number is at
// most that of the image. Each lex-leader clause follows from it once the ties before that clause are cancelled.
#pragma once

#include <map>

#include "justifiers/proof/rewriter.hpp"
#include "scaffold/reductions/lex_leader.hpp"

namespace putlog {

class SymmetryCheck {
 public:
  explicit SymmetryCheck(const opb::Program& program);

  /// Throws NotCertified unless the pairs are a symmetry.
  void require_symmetry(std::span<const opb::Literal> pairs) const;

 private:
  const opb::Program& program_;
  std::multimap<std::uint64_t, opb::RowId> by_hash_;
  IdVector<VarId, std::vector<opb::RowId>> rows_with_;
};

class SymmetryJustifier {
 public:
  /// Symmetries are those of the program as it is now.
  SymmetryJustifier(const opb::Program& program, std::span<const opb::Literal> order, pb::Rewriter& rewriter);

  /// Throws NotCertified unless the pairs are a symmetry.
  void add(std::span<const opb::Literal> pairs);
  /// For each symmetry so far, that it does not make the order's number smaller.
  std::span<const pb::Line> inequalities() const { return inequalities_; }
  /// Derives the clauses of all the symmetries, in the reducer's order. They wait until the order can be unloaded,
  /// because under it each definition would cost the checker a pass over the order.
  std::vector<pb::Line> finish(std::span<const opb::LexLeader> leaders);

 private:
  void derive_clauses(const opb::LexLeader& leader, pb::Line inequality, std::vector<pb::Line>& lines);

  SymmetryCheck check_;
  pb::Rewriter& rewriter_;
  opb::Row number_;
  std::vector<pb::Line> inequalities_;
};

}  // namespace putlog
