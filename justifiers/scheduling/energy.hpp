// The energy of a cumulative: the sum of its loads at the points of a grid.
#pragma once

#include "justifiers/prover/deduction.hpp"
#include "model/reasoning/energy.hpp"

namespace putlog {

/// The row that this sum is within the capacity, for the tasks that must have some energy in the window. It is about
/// the bounds of their starts, and its conditions hold in the deduction, where the capacity is not negative.
Row add_up_loads(const Cumulative& cumulative, const EncodedPart& encoded, const GridWindow& window,
                 Deduction& deduction);

}  // namespace putlog
