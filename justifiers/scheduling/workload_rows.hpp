// What a linear step adds up when it cites a disjunctive or a cumulative: all its work fits the window that the step's
// narrowings and premises leave.
#pragma once

#include "justifiers/linear_step.hpp"
#include "justifiers/scheduling/spacing.hpp"

namespace putlog {

/// Nothing, if the part is of another family.
std::optional<Row> workload_row_of(const ConstraintMultiple& multiple, const LinearArgument& argument, Prover& prover);

}  // namespace putlog
