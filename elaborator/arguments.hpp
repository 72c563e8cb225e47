// The kinds of step, by how each is shown and how it is used. The format tags only some of them, and this is the one
// place that tells the rest apart.
#pragma once

#include "model/model.hpp"
#include "scaffold/step.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// How a step is shown.
enum class Argument {
  constraint,  // An inference that cites no step: by the justifier of its constraint, or by the domains.
  replay,      // A nogood, or an inference from a derived row: by propagating its antecedents.
  sum,         // A linear step: by adding up its antecedents.
  solution,
  definition,
  conclusion,
};

Argument argument_of(const Step& step);

/// What a replay or a sum makes of one of its antecedents.
enum class Citation {
  clause,     // Its atoms cannot all hold.
  row,        // A linear step.
  equation,   // A definition, as its two rows.
  narrowing,  // In a sum, a clause that is not added up but narrows a domain. Its multiplier is zero.
  premise,    // In a sum, a linear step with that multiplier. It bounds the workload of a machine.
};

Citation citation_in_replay(StepKind cited);
Citation citation_in_sum(StepKind cited, Value multiplier);

/// Whether each antecedent infers a bound from the variable of the one before it, and the first from that of the last.
bool cites_a_cycle(const Step& step, const Model& model, FunctionRef<const Step&(StepId)> step_of);

}  // namespace putlog
