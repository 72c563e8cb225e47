// Reads the learnt clauses that `fzn-chuffed --learnt-stats-nogood` writes, as nogoods without antecedents.
#pragma once

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// Sends them in the order in which they were learnt. Gives the number that it left out, because they have a literal
/// that Chuffed made for itself.
std::size_t read_chuffed_log(const Source& log, const Model& model, StepSink& sink);

}  // namespace putlog
