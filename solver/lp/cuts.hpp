#pragma once

#include "solver/lp/relaxation.hpp"
#include "solver/rows/exclusions.hpp"

namespace putlog::solver {

/// At the root: rows that the relaxation's optimal solution violates, the best first. They are knapsack covers,
/// cliques, and Chvátal-Gomory cuts from single rows and from the tableau.
std::vector<RowRef> find_cuts(Relaxation& relaxation, Exclusions& exclusions, const Model& model,
                              const RootBounds& root);

}  // namespace putlog::solver
