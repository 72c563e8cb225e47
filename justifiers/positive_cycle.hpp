// A nogood whose antecedents are a positive cycle of difference constraints, as under `x < y` and `y < x`.
#pragma once

#include <span>

#include "justifiers/prover/deduction.hpp"

namespace putlog {

/// Each of the steps must be an inference of a bound, by a constraint that keeps it at a distance from the bound
/// before; the last comes before the first. If the distances add up to more than zero, that refutes the deduction.
void refute_positive_cycle(std::span<const Step* const> cycle, Deduction& deduction);

}  // namespace putlog
