#pragma once

#include "checker/judging/solver_claim.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// The user's own constraint items that rule out one of the claimed solutions, as lines: "m.mzn:4: constraint ...".
/// It is a quick guess, and empty if there is none to be had.
std::vector<std::string> broken_items(const ModelFiles& files, const SolverClaim& claim, std::size_t solution,
                                      FunctionRef<bool()> should_stop);

}  // namespace putlog
