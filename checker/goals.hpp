// MiniZinc's `goal_hierarchy`. Each goal has a flat model of its own, in which the earlier ones are at their optima.
#pragma once

#include "checker/verdict.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// Whether the model is FlatZinc as text, with goals that putlog can take and no objective besides.
bool has_goals(const Model& model);

/// What follows a certificate's base in that of this goal's, counted from 1.
std::string goal_suffix(std::size_t number);

/// `check` gives the checked answer to each goal's model in turn. It ends at the first that is no optimum.
std::vector<CheckedGoal> check_goals(const Subject& subject, FunctionRef<Answer(std::size_t, const Subject&)> check);

/// Throws NotCertified unless the verdict's solution has the values that were checked for the goals.
void add_goals(Verdict& verdict, const Model& model, std::vector<CheckedGoal> goals);

}  // namespace putlog
