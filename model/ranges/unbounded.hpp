// Ranges for the variables that are declared without one.
#pragma once

#include <span>

#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {

/// A declared domain that reaches this far is open on that side.
inline constexpr Value open_side = limits::magnitude + 1;

/// The variables that the user can name. An element of an output array is known by its place there.
HashMap<VarId, std::string> names_for_user(const Model& model);

/// Gives each open side the bound that the constraints imply, or else assumes one and records that in the model.
void bound_open_sides(std::span<const Call> calls, Variables& variables, Model& model);

/// The same as the first edition did it, for the variables declared as plain `var int`, whose domains reach the limit.
void bound_as_first_edition(std::span<const VarId> declared, std::span<const Call> calls, Variables& variables,
                            Model& model);

}  // namespace putlog::flatzinc
