// The walk backwards from the conclusion, which finds the steps that it needs and the last use of each.
#pragma once

#include <vector>

#include "scaffold/reader.hpp"

namespace putlog {

enum class Keeping {
  needed,
  /// Every step that can be justified. After a solution of a satisfaction problem, nogoods rest on its exclusion, so
  /// they can be only if the conclusion is an enumeration.
  all,
  solutions_only,
};

struct Trimmed {
  /// The last step that cites each step, itself if none does, or `none` if it is not needed.
  IdVector<StepId, StepId> last_use;
  /// For each frame, its needed steps plus their antecedents.
  std::vector<std::size_t> weights;
  std::vector<std::size_t> solution_frames;
  IdVector<ConstraintId, bool> is_cited;  // By a needed step.
  std::size_t steps_needed = 0;
  ConclusionKind concluded = ConclusionKind::unknown;
  Value number = 0;

  bool is_needed(StepId step) const { return last_use[step] != StepId::none; }
};

Trimmed trim(const Scaffold& scaffold, Keeping keeping, std::size_t jobs);

}  // namespace putlog
