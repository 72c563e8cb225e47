// The second edition's `diffn`. It leaves out what the declared domains settle, and states the tallest stack of
// rectangles along each axis as a disjunctive. Later editions leave that to the solver and the proof.
#pragma once

#include "model/predicates/scheduling.hpp"

namespace putlog::flatzinc {

void diffn_of_second_edition(Statement& s, const Extents& x, const Extents& y, bool is_strict);

}  // namespace putlog::flatzinc
