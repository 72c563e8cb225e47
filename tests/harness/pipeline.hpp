// Solve, elaborate and check in one call, through the library.
#pragma once

#include <map>
#include <string>

#include "elaborator/elaborate.hpp"
#include "harness/instance.hpp"
#include "solver/solve.hpp"

namespace putlog::testing {

struct Outcome {
  /// The values of the outputs, sorted.
  std::vector<Numbers> solutions;
  Answer answer;
  /// How many inferences each rule logged.
  std::map<std::string, int> rules;
};

inline const SolveOptions every_propagation{.all_solutions = true, .log_all = true};
inline const ElaborateOptions every_step{.trim = false};

/// Throws unless the real VeriPB confirms the answer. The defaults justify every propagation of an enumeration.
Outcome certify(const std::string& flatzinc, SolveOptions solving = every_propagation,
                const ElaborateOptions& elaborating = every_step);

}  // namespace putlog::testing
