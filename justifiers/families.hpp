// One job each: given domains in which the part is infeasible, refute the deduction. A justifier finds its argument
// from those domains alone, and leaves the deduction unrefuted if it finds none. Each is in the file of its name.
#pragma once

#include "justifiers/prover/deduction.hpp"

namespace putlog {

/// Clauses, linear relations, parities and maxima need no argument beyond bounds propagation on their rows.
inline void refute(const auto& /*part*/, const EncodedPart& encoded, Deduction& deduction) {
  deduction.settle(encoded.rows);
}

void refute(const Element& element, const EncodedPart& encoded, Deduction& deduction);

}  // namespace putlog
