// A nogood whose antecedents are one lap of bounds that push each other for ever, as under `x < y` and `y < x`.
#pragma once

#include <span>

#include "justifiers/prover/deduction.hpp"

namespace putlog {

/// Each of the steps must be an inference of a bound, by a constraint that keeps it at a distance from the bound
/// before; the last comes before the first. If the distances add up to more than nothing, that refutes the deduction.
void refute_lap(std::span<const Step* const> lap, Deduction& deduction);

}  // namespace putlog
