// The relaxation of a model, with all that finds cuts for it.
#pragma once

#include <deque>

#include "solver/lp/capacities.hpp"
#include "solver/lp/marginals.hpp"
#include "solver/lp/networks.hpp"
#include "solver/lp/probing.hpp"
#include "solver/lp/subtours.hpp"

namespace putlog::solver {

class CuttingPlanes {
 public:
  /// At the root.
  CuttingPlanes(Searcher& searcher, const RowDomains& domains, const RootBounds& root, std::vector<RowRef> rows,
                const ObjectiveSum& objective);

  /// At a fixpoint of the root. It may exhaust the search.
  void add_routes(Searcher& searcher, RowDomains& domains, const RootBounds& root);

  Relaxation& relaxation() { return relaxation_; }
  Marginals& marginals() { return marginals_; }
  /// Adds the rows that the solution violates, of the pool or else of tours, routes and networks. Whether there were
  /// any.
  bool add_rows();
  /// At the root, and it may exhaust the search. The next call of `find_cuts` uses what it finds.
  void probe(std::uint64_t work) { probing_.run(work); }
  std::vector<RowRef> find_cuts(std::size_t most) { return cut_finder_.find(most); }

 private:
  Exclusions exclusions_;
  Relaxation relaxation_;
  CutFinder cut_finder_;
  Probing probing_;
  Subtours subtours_;
  Networks networks_;
  Marginals marginals_;
  std::deque<Capacities> capacities_;
};

}  // namespace putlog::solver
