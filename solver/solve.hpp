// The solver's entry point: lazy clause generation over atoms.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

struct SolveStatistics {
  std::uint64_t decisions = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t propagations = 0;
  std::uint64_t restarts = 0;
  std::uint64_t solutions = 0;
  /// When optimising, the value that no further solution is better than.
  std::optional<Value> bound = {};
};

struct SolveOptions {
  /// On a satisfaction problem: every solution that differs on the output variables, not just the first.
  bool all_solutions = false;
  std::optional<std::uint64_t> solution_limit = {};
  /// Lets other searches take turns with the annotation: always, or only if there is an objective.
  bool free_search = false, free_search_to_optimise = false;
  std::uint64_t seed = 0;
  /// Logs every propagation, not just those that conflicts use.
  bool log_all = false;
  /// One or more. With more, the first thread alone is bound by an annotation, and runs differ.
  std::size_t threads = 1;
  /// A solution to start from, which counts as the first one found.
  std::optional<Assignment> first_solution = {};

  /// These two are called by one thread at a time. The first is asked often, and true ends the search with a conclusion
  /// about what was found so far.
  std::function<bool(const SolveStatistics&)> should_stop = {};
  std::function<void(const Assignment&)> on_solution = {};
};

struct SolveResult {
  /// No solution is left: none at all, none better, or none other.
  bool is_complete = false;
  std::optional<Assignment> last_solution;
  /// When optimising, the value that no solution is better than.
  std::optional<Value> bound;
  SolveStatistics statistics;
};

/// Sends the steps to `sink`, if there is one, and always ends with a conclusion.
SolveResult solve(const Model& model, const SolveOptions& options, StepSink* sink);

}  // namespace putlog
