// The last lines of a proof about a bound on the objective.
#pragma once

#include "elaborator/linker.hpp"
#include "justifiers/prover/prover.hpp"

namespace putlog {

/// Restates a bound on the objective in its bits, as VeriPB's conclusion wants it.
pb::Line bound_evidence(Prover& prover, Value bound, pb::Line nothing_is_better);

/// A short fragment, and the number of the line that the conclusion then cites.
struct Ending {
  pb::Fragment fragment;
  LinkedFragment linked = {};
  pb::ProofId evidence = pb::ProofId::none;
};

/// A scaffold that proves no bound still has that of the objective's domain.
Ending declared_bound(const Encoding& encoding, Value bound, Linker& linker);

/// Adds the formula's row that the objective is better to the evidence that it is not, unless that is a contradiction
/// already.
Ending contradict_bound(const Encoding& encoding, Value bound, pb::Line better, pb::ProofId evidence, Linker& linker);

}  // namespace putlog
