// Reads DRCP, the proof format of the Pumpkin solver, as the steps of a scaffold.
#pragma once

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// Sends the proof's steps to the sink, each with its line. They may have gaps. False if the proof has no conclusion.
[[nodiscard]] bool read_drcp(const Source& proof, const Model& model, StepSink& sink);

}  // namespace putlog
