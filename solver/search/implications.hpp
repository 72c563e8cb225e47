// What one decision at the root implies.
#pragma once

#include "solver/search/searcher.hpp"

namespace putlog::solver {

/// Decides those of the atoms that are open, and propagates. False if that fails, with what it has learned.
bool assume(Searcher& searcher, std::span<const Atom> atoms);

/// The nogood of the only decision and the negation of an atom that now holds. `none` without a sink.
StepId log_implication(Searcher& searcher, Atom decision, Atom implied);

}  // namespace putlog::solver
