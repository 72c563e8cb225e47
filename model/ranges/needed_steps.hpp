// Trims the steps that narrowed the ranges. Nothing depends on them but whether putlog-verified can follow.
#pragma once

#include "model/ranges/implied_ranges.hpp"

namespace putlog::flatzinc {

/// Those that lead to the ranges of these variables, or to the contradiction if there is one.
std::vector<RangeStep> needed_steps(const ImpliedRanges& ranges, std::span<const VarId> open,
                                    std::span<const Call> calls);

}  // namespace putlog::flatzinc
