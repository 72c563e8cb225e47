// From a model's files to the end of a search.
#pragma once

#include "app/jobs/inputs.hpp"
#include "checker/verdict.hpp"
#include "solver/presolver/presolve.hpp"

namespace putlog {

struct SolveJob {
  ModelFiles files;
  SolveOptions search = {};  // Its callbacks give way to the observer.
  PresolveOptions presolving = {};
  bool follows_annotation = false;  // Even where `certify` would search freely.
  /// Covers flattening and presolve, which then throw OutOfTime, and the search, which ends with a valid scaffold.
  TimeLimit limit = TimeLimit();
  /// Sees the model before the search, and may throw to refuse it.
  std::function<void(const Model&)> accept = {};
  /// Takes the place of the search for one goal of several, which is counted from 1.
  std::function<Answer(std::size_t, const Subject&, const SolveOptions&, Observer&)> search_goal = {};
};

struct Solved {
  Subject subject;
  std::shared_ptr<const Model> searched;  // After any reductions.
  SolveResult result;
  std::vector<CheckedGoal> goals;  // They are checked only if `search_goal` does that.
};

/// Writes a scaffold, if it has a name for one.
Solved solve_model(const SolveJob& job, const std::optional<std::filesystem::path>& scaffold, Observer& observer);

/// The search alone.
SolveResult search(const Model& model, SolveOptions options, const TimeLimit& limit,
                   const std::optional<std::filesystem::path>& scaffold, Observer& observer);

/// Writes the reduced form of a 0-1 program, and a scaffold of the reductions if it has a name for one. Gives the model
/// after them.
std::shared_ptr<const Model> write_presolved(const Model& given, bool break_symmetries,
                                             const std::filesystem::path& reduced,
                                             const std::optional<std::filesystem::path>& scaffold);

}  // namespace putlog
