// The clauses that keep only the solutions that a symmetry does not make lexicographically smaller.
//
// A link compares a variable with its image. Each link but the first has a new variable, its guard, which is true when
// the links before it are all ties.
#pragma once

#include <span>

#include "scaffold/reductions/row_algebra.hpp"

namespace putlog::opb {

/// Of literals. It commutes with negation.
class Permutation {
 public:
  /// Each literal is followed by its image.
  explicit Permutation(std::span<const Literal> pairs);

  Literal operator()(Literal literal) const;
  Row operator()(Row row) const;

 private:
  HashMap<VarId, Literal> images_;
};

class LexLeader {
 public:
  struct Link {
    Literal own, image;
    /// The two are swapped, so that the image's own place in the order is a tie if this one is, and has no link.
    bool is_swap;
  };

  LexLeader(const Permutation& permutation, std::span<const Literal> order, VarId first_guard);

  std::span<const Link> links() const { return links_; }
  Literal guard(std::size_t link) const { return literal_of(id_at<VarId>(index_of(first_guard_) + link - 1)); }
  /// The clauses that define the guard. The first says that it needs the link before to be a tie. From the third link
  /// on, the second says that it needs the guard before. The last two make it true.
  std::vector<Row> definition(std::size_t link) const;
  /// Under its guard, the variable is not above its image.
  Row comparison(std::size_t link) const { return guarded(link, {~links_[link].own, links_[link].image}); }

 private:
  Row guarded(std::size_t link, std::vector<Literal> literals) const;

  std::vector<Link> links_;
  VarId first_guard_;
};

}  // namespace putlog::opb
