#pragma once

#include "solver/engine/engine.hpp"

namespace putlog::solver {

/// Adds Gaussian elimination on the model's parities, if they have variables in common.
void add_gaussian_elimination(Engine& engine);

}  // namespace putlog::solver
