#pragma once

#include <vector>

#include "elaborator/trim.hpp"

namespace putlog {

/// Cuts the steps into chunks of about this weight, which is a guess at the tokens of their proof. Gives the first step
/// of each, and the end of the last. The cuts depend on the scaffold alone.
std::vector<StepId> plan_chunks(const Scaffold& scaffold, const Trimmed& trimmed, std::size_t chunk_weight);

}  // namespace putlog
