#pragma once

#include "justifiers/linear_step.hpp"

namespace putlog {

/// What a multiple of an all-different or a circuit stands for, before it is multiplied: that at most one variable
/// takes a value, or for a negative multiple that one does, or past the last value that a load is carried.
std::optional<Row> value_row_of(const ConstraintMultiple& multiple, const LinearArgument& argument, Prover& prover);

}  // namespace putlog
