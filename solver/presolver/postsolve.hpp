#pragma once

#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

/// Maps a solution of the reduced program to one of the original with the same objective. The text has FlatZinc's
/// lines `x1 = 0;`, or the competition's `v -x1 x2`, and a variable's last value counts.
Assignment postsolve(const Model& reduced, const Source& solution);

}  // namespace putlog
