// Ranges for the variables that are declared without one.
#pragma once

#include <span>

#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {

/// A declared domain that reaches this far is open on that side.
inline constexpr Value open_side = limits::magnitude + 1;

/// Gives each open side the bound that the constraints imply, or else assumes one and records that in the model.
void bound_open_sides(std::span<const Call> calls, Variables& variables, Model& model);

}  // namespace putlog::flatzinc
