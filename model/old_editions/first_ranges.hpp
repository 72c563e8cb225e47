#pragma once

#include <span>

#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {

/// Bounds the variables that are declared as plain `var int`, whose domains so far reach the limit.
void bound_as_first_edition(std::span<const VarId> declared, std::span<const Call> calls, Variables& variables,
                            Model& model);

}  // namespace putlog::flatzinc
