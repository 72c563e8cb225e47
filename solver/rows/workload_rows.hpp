// The work on a resource fits the time that it has: a row for each machine, and for each capacity that can vary.
#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// `rows` has the model's own relations. If they lead from every task of a machine to the objective, its row bounds
/// that.
void add_workload_rows(std::vector<RowRef>& rows, const Model& model, const RootBounds& root);

}  // namespace putlog::solver
