// What `explain` prints of a conflict, and of a correction.
#pragma once

#include "app/cli/json.hpp"
#include "app/jobs/explain/explain.hpp"
#include "app/jobs/explain/fix.hpp"

namespace putlog::cli {

Json json_of(const Explanation& explanation);
Json json_of(const Correction& correction);

/// With its verdicts. `assumed` is the expression of --why-not, if there is one.
std::string describe_conflict(const Explanation& explanation, std::string_view assumed);
std::string describe_correction(const Correction& correction, bool has_hard_constraints);
/// As MiniZinc shows it, for such a model.
std::string describe_solution(const Certification& certification);

}  // namespace putlog::cli
