// Tries the fractional 0-1 variables, alone and in pairs, to see what propagation knows and the rows do not. A bound
// that one implies is a cut, and two that exclude each other may be part of a clique.
#pragma once

#include <set>

#include "solver/lp/cuts.hpp"
#include "solver/search/searcher.hpp"

namespace putlog::solver {

class Probing {
 public:
  Probing(Searcher& searcher, const Relaxation& relaxation, Exclusions& exclusions, CutFinder& cuts,
          const RootBounds& root)
      : searcher_(searcher),
        store_(searcher.store()),
        relaxation_(relaxation),
        exclusions_(exclusions),
        cuts_(cuts),
        root_(root) {}

  /// From the root to the root, for about this much work. It may exhaust the search.
  void run(std::uint64_t work);

 private:
  Atom atom_of(Choice choice) const;
  void offer_implied_bounds(Choice choice);
  void probe(Choice choice, std::span<const Choice> others, const VertexSet& excluded);

  Searcher& searcher_;
  Store& store_;
  const Relaxation& relaxation_;
  Exclusions& exclusions_;
  CutFinder& cuts_;
  const RootBounds& root_;
  std::set<std::pair<Choice, Choice>> tried_pairs_;
  std::uint64_t pair_work_ = 0, pairs_found_ = 0;
};

}  // namespace putlog::solver
