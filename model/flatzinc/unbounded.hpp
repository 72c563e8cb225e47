#pragma once

#include <span>

#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {

/// Where nothing bounds a `var int`, its magnitude is assumed to be at most this.
inline constexpr Value assumed_magnitude = 2'147'483'647;

/// Gives each variable declared as plain `var int` the bounds that interval arithmetic on the constraints implies.
/// A side left open gets the assumed range, which is recorded in the model's assumptions.
void bound_unbounded(std::span<const VarId> declared, std::span<const Call> calls, Variables& variables, Model& model);

}  // namespace putlog::flatzinc
