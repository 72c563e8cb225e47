// Reads the skeleton that the Glasgow Constraint Solver writes in place of a proof, as the steps of a scaffold.
#pragma once

#include "model/model.hpp"
#include "scaffold/step.hpp"
#include "solver/recovery/text_pieces.hpp"

namespace putlog {

/// Sends each propagation as an inference, and each backtrack as a nogood without antecedents. It sends no solution and
/// no conclusion. Gives the number of nogoods that it left out, because they have a literal of the solver's own.
std::size_t read_glasgow_log(TextPieces log, const Model& model, StepSink& sink);

}  // namespace putlog
