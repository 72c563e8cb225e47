// Values that a solver printed and the flat model lacks, such as that of `var int: total = x + y`.
#pragma once

#include "checker/judging/solver_claim.hpp"

namespace putlog {

/// Has MiniZinc compute them from a completion of each claimed solution. Gives "FILE:LINE: NAME" for one that differs.
std::optional<std::string> find_miscomputed_value(const SolverClaim& claim, const std::string& completions);

}  // namespace putlog
