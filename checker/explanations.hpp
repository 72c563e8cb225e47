// The verdicts of `explain`. Each is about models that app/jobs/explain/ has derived from the user's.
#pragma once

#include "checker/verdict.hpp"

namespace putlog {

/// A derived model, and what has been checked of it.
struct Checked {
  const Subject& subject;
  const Verdict& verdict;
};

struct CheckedConflict {
  /// The model with the members alone has no solution, or none better than `optimum`.
  Checked members_alone;
  std::optional<Value> optimum;
  std::size_t members;
  bool is_minimal;
  bool are_pieces = false;        // Of items, and not whole ones.
  std::string_view assumed = {};  // An expression that was added to the model.
};
std::string verdict_line(const CheckedConflict& conflict);

/// That the expression can hold, and when optimising what it costs.
std::string verdict_on_assumption(std::string_view assumed, const Checked& with, const Verdict& without);

struct CheckedCorrection {
  /// Nothing, if the constraints that must stay have no solution.
  std::optional<std::size_t> dropped;
  std::size_t at_least;
  bool has_hard_constraints;
  bool are_pieces;  // Of items, and not whole ones.
  /// The models that have been shown to have no solution, or no better one.
  std::vector<const Model*> refuted;
};
std::string verdict_line(const CheckedCorrection& correction);

}  // namespace putlog
