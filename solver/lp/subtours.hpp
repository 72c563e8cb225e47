// The cuts of a circuit: some edge leaves each set of vertices (Dantzig, Fulkerson and Johnson, 1954).
#pragma once

#include "solver/lp/relaxation.hpp"

namespace putlog::solver {

class Subtours {
 public:
  /// Takes the circuits whose edges all have variables in the relaxation.
  Subtours(const RowDomains& domains, const Relaxation& relaxation);

  /// Adds cuts that the relaxation's solution violates. Whether it found any.
  bool cut(Relaxation& relaxation) const;

 private:
  struct Edge {
    std::uint32_t from, to;
    ExactRow is_used;  // Its terms, less its degree, are 1 or 0.
  };
  struct Tour {
    const Circuit* circuit;
    Origin origin;
    std::vector<Edge> edges = {};
  };

  void add_tour(Tour tour, const Relaxation& relaxation);
  bool cut(const Tour& tour, Relaxation& relaxation) const;
  RowRef some_edge_leaves(const Tour& tour, FunctionRef<bool(std::uint32_t)> is_inside) const;

  const RowDomains& domains_;
  std::vector<Tour> tours_;
};

}  // namespace putlog::solver
